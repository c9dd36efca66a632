"""The lab's cloud, histogram and stages, against `variance_growth` and against the lemma."""

from dataclasses import replace

import numpy as np
import pytest

import hsgui
from hsgui.analysis.variance.histogram import Histogram
from hsgui.playback.registry import frame_at, playback_for
from hsgui.playback.story.model import Act
from tests.helpers import scene, told_at


def lab(rest="", **settings):
    listed = ", ".join(f"{name} = {str(value).lower()}" for name, value in settings.items())
    return playback_for(scene(f"view = 'variance'\nseed = 3\nvariance = {{{listed}}}\n{rest}"))


def factors(frame):
    return {stage.act: stage.diagram for stage in frame.story.stages[:-1]}


@pytest.mark.parametrize("settings", [{"k": 1.5}, {"bw": 0.2}, {"k": 2, "clamp": True}])
def test_a_cloud_is_two_of_the_runs(settings):
    settings |= {"hms": 12, "runs": 2, "generations": 30}
    growth, playback = hsgui.variance_growth(seed=3, **settings), lab(**settings)
    for generation in (30, 0, 17):
        cloud = frame_at(playback, generation).content.clouds[0].cloud
        assert cloud.members.var(axis=0).mean() == pytest.approx(growth.mean[generation])
        assert cloud.deviation == pytest.approx(cloud.members.std(axis=0))
        assert cloud.mean == pytest.approx(cloud.members.mean(axis=0))
        assert not settings.get("clamp") or np.abs(cloud.extent).max() <= 1


@pytest.mark.parametrize("settings", [{"k": 1.17}, {"hmcr": 1, "par": 0}])
def test_the_histogram_counts_every_run(settings):
    settings |= {"runs": 501, "generations": 40}
    growth, playback = hsgui.variance_growth(seed=3, **settings), lab(**settings)
    for generation in (0, 10, 40):
        distribution = frame_at(playback, generation).content.distribution
        assert (distribution.mean, distribution.median) == (growth.mean[generation], growth.median[generation])
        histogram = distribution.histogram
        assert histogram.counts.sum() + histogram.zeros == 501
        edges = 10**histogram.edges
        assert histogram.counts @ edges[:-1] <= 501 * growth.mean[generation] <= histogram.counts @ edges[1:]
        assert (histogram.zeros > 250) == (growth.median[generation] == 0)


@pytest.mark.parametrize("decades", [0.1, 3, 500])
def test_bins_agree_with_numpy_however_they_are_merged(decades):
    exponents = np.sort(np.random.default_rng(1).uniform(-decades / 2, decades / 2, 1000))
    histogram = Histogram.of(10**exponents)
    for each in (histogram, histogram.widened(4 * histogram.width)):
        assert each.counts.tolist() == np.histogram(exponents, each.edges)[0].tolist()
        assert each.counts.sum() == 1000


@pytest.mark.slow
@pytest.mark.parametrize("hmcr", [1, 0.8])
def test_each_stage_multiplies_the_variance_by_its_factor(hmcr):
    settings = {"hms": 10, "hmcr": hmcr, "par": 0.6, "k": 1.5, "runs": 40_000, "generations": 4}
    growth, playback = hsgui.variance_growth(seed=3, **settings), lab(**settings)
    for generation in (3, 1):
        found = factors(told_at(playback, generation))
        assert list(found) == [Act.COPY_ALL, Act.ADJUST_ALL, Act.RANDOM_ALL][: 2 if hmcr == 1 else 3]
        assert (found[Act.COPY_ALL].expected, found[Act.ADJUST_ALL].expected) == pytest.approx((0.9, 1.45))
        expected, measured = np.array(list(found.values())).T
        assert measured == pytest.approx(expected, rel=0.01)
        assert expected.prod() == pytest.approx(growth.exact[generation] / growth.exact[generation - 1])
        assert measured.prod() == pytest.approx(growth.mean[generation] / growth.mean[generation - 1])


def test_the_stages_lead_from_one_cloud_to_the_next_for_a_pinned_setting_too():
    playback = lab("pin = {k = 3, hmcr = 0.7, clamp = true, runs = 9}", k=1.5, hmcr=0.7, runs=9)
    for generation in (1, 2, 20, 7):
        frame = told_at(playback, generation)
        clouds = zip(frame.story.renewals, frame.earlier.content.clouds, frame.content.clouds, strict=True)
        for renewal, before, after in clouds:
            old, remembered = before.cloud.members, renewal.donors >= 0
            assert np.array_equal(renewal.new, after.cloud.members)
            assert np.array_equal(renewal.copied[remembered], np.take_along_axis(old, renewal.donors, 0)[remembered])
            assert renewal.bandwidth == pytest.approx(after.settings.k * old.std(axis=0))
            assert (np.abs(renewal.adjusted - renewal.copied) <= renewal.bandwidth).all()
            assert np.array_equal(renewal.adjusted[remembered], renewal.new[remembered])
    assert [each.name for each in frame.content.clouds] == ["k 1.5, unclamped", "pinned: k 3.0, clamped"]


def test_with_selection_the_clouds_are_the_first_runs_of_hs_and_ehs():
    frame = frame_at(lab("problem = {name = 'sphere', dim = 2}", selection=True, runs=1, generations=12), 9)
    for named, curve in zip(frame.content.clouds, frame.content.selected, strict=True):
        assert named.name == curve.label
        assert named.cloud.history.var(axis=1).mean(axis=1) == pytest.approx(curve.variance)
    assert frame.content.distribution.mean == frame.content.selected[1].variance[-1]


@pytest.mark.parametrize("other_k", [[], [0.5], [0.5, 3]])
def test_with_selection_a_pin_shows_the_curve_of_its_own_k(other_k):
    settings = {"selection": True, "runs": 3, "generations": 6}
    alone = frame_at(lab(k=2, **settings), 6).content.selected[1].variance
    playback = lab(k=1.17, other_k=other_k, **settings)
    pin = playback.scene.variance.edited(k=2)
    playback.show(replace(playback.scene, pinned=(pin,)))
    assert frame_at(playback, 6).content.references[pin] == pytest.approx(alone)
