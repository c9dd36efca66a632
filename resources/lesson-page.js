// Shows the pictures and the numbers that hsgui computed at export. Nothing about a run is computed here.
"use strict";

const NARROW = matchMedia("(max-width: 640px)");
const MOST_HEIGHT = { narrow: 0.52, wide: 0.62 }; // of the screen; the rest is for the controls
const GIVEN_AS_TEXT = ["tally", "score", "caption"]; // a phone leaves these panels out: the page has their words
const LARGE_SHARE = { across: 0.68, down: 0.68 }; // of a phone's picture, for the panel that is shown large
const GAP = 4;

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

// Arranging tiles. An arrangement is a height, and a place for each tile that is shown.

/** Keep the tiles where the app drew them. */
function arrangeAsDrawn({ size, tiles }, width, mostHeight) {
  const scale = Math.min(width / size[0], mostHeight / size[1]);
  const margin = (width - scale * size[0]) / 2;
  const places = tiles.map((tile) => ({ tile, scale, left: margin + scale * tile.left, top: scale * tile.top }));
  return { height: scale * size[1], places };
}

/**
 * Gather the tiles into panels, each a list of rows. Maps go two to a row, with their key beneath.
 * Designs go under their scores, which say whose each is.
 */
function panelsOf(tiles) {
  const drawn = tiles.filter((tile) => !GIVEN_AS_TEXT.includes(tile.panel));
  const maps = drawn.filter((tile) => tile.panel === "map");
  const key = drawn.filter((tile) => tile.panel === "key");
  const others = (drawn.length ? drawn : tiles).filter((tile) => !maps.includes(tile) && !key.includes(tile));
  const mapRows = [maps.slice(0, 2), maps.slice(2), key].filter((row) => row.length);
  const score = tiles.find((tile) => tile.panel === "score");
  const rowsOf = (tile) => (tile.panel === "design" && score ? [[score], [tile]] : [[tile]]);
  return [mapRows, ...others.map(rowsOf)].filter((rows) => rows.length);
}

/** Make a panel as large as fits the box, at the top of it. A wide key shrinks by itself. */
function fitPanel(rows, box) {
  const widths = rows.map((row) => sum(row.map((tile) => tile.width)));
  const heights = rows.map((row) => Math.max(...row.map((tile) => tile.height)));
  const widest = Math.max(...widths.filter((_, index) => rows[index][0].panel !== "key"));
  const scale = Math.min(1, box.width / widest, box.height / sum(heights));
  const places = [];
  let top = box.top;
  rows.forEach((row, index) => {
    const rowScale = Math.min(scale, box.width / widths[index]);
    let left = box.left + (box.width - rowScale * widths[index]) / 2;
    for (const tile of row) {
      places.push({ tile, scale: rowScale, left, top });
      left += rowScale * tile.width;
    }
    top += rowScale * heights[index];
  });
  return { scale, height: top - box.top, places };
}

/** Show one panel large, and the others small: beneath it, or beside it if that makes it larger. */
function arrangeForPhone(tiles, chosen, width, height) {
  const small = panelsOf(tiles);
  if (!small.length) return { height: 0, places: [] };
  const chosenIndex = small.findIndex((rows) => rows.flat().some((tile) => tile.panel === chosen));
  const [large] = small.splice(Math.max(0, chosenIndex), 1);
  if (!small.length) return fitPanel(large, { left: 0, top: 0, width, height });
  const above = fitPanel(large, { left: 0, top: 0, width, height: LARGE_SHARE.down * height });
  const beside = fitPanel(large, { left: 0, top: 0, width: LARGE_SHARE.across * width, height });
  const isBeside = beside.scale > above.scale;
  const main = isBeside ? beside : above;
  const boxOf = (index) => {
    if (isBeside) {
      const left = LARGE_SHARE.across * width + GAP;
      const pitch = main.height / small.length;
      return { left, top: index * pitch, width: width - left, height: pitch - GAP };
    }
    const top = main.height + GAP;
    const pitch = width / small.length;
    return { left: index * pitch, top, width: pitch - GAP, height: height - top };
  };
  const smallPlaces = small.flatMap((rows, index) => fitPanel(rows, boxOf(index)).places);
  const places = [...main.places, ...smallPlaces.map((place) => ({ ...place, isSmall: true }))];
  return { height: Math.max(...places.map(({ tile, scale, top }) => top + scale * tile.height)), places };
}

/** A step's picture, as one canvas for each tile. */
class Stage {
  constructor(element, { layers, layouts }) {
    this.element = element;
    this.layers = layers;
    this.layouts = layouts;
    this.layout = layouts[0];
    this.images = []; // the layers of the picture on show, from the bottom
    this.loading = new Map();
    this.wanted = null;
    this.chosen = null; // the panel that a phone shows large, if not the first
    this.fit();
    // A phone's height changes as its address bar slides away, which must not move the controls.
    addEventListener("resize", () => {
      if (!NARROW.matches || this.width !== element.clientWidth) this.fit();
    });
    element.addEventListener("click", (event) => this.enlarge(event.target.dataset.panel));
  }

  /** Take the height of the tallest layout, so that the controls beneath never move. */
  fit() {
    this.width = this.element.clientWidth;
    this.mostHeight = innerHeight * (NARROW.matches ? MOST_HEIGHT.narrow : MOST_HEIGHT.wide);
    const heights = this.layouts.map((layout) => this.arrange(layout).height);
    this.element.style.height = `${Math.max(...heights)}px`;
    this.draw();
  }

  arrange(layout) {
    if (NARROW.matches) return arrangeForPhone(layout.tiles, this.chosen, this.width, this.mostHeight);
    return arrangeAsDrawn(layout, this.width, this.mostHeight);
  }

  enlarge(panel) {
    if (!panel || !NARROW.matches) return;
    this.chosen = panel;
    this.fit();
  }

  load(number) {
    if (!this.loading.has(number)) {
      const image = new Image();
      this.loading.set(number, new Promise((resolve) => (image.onload = () => resolve(image))));
      image.src = this.layers[number].source;
    }
    return this.loading.get(number);
  }

  async show(picture) {
    this.wanted = picture;
    this.element.setAttribute("aria-busy", true);
    const numbers = [];
    for (let number = picture; number !== null; number = this.layers[number].under) numbers.unshift(number);
    // Only the layers in use are kept, since all of a long lesson's would fill a phone's memory.
    for (const number of this.loading.keys()) if (!numbers.includes(number)) this.loading.delete(number);
    const images = await Promise.all(numbers.map((number) => this.load(number)));
    if (picture !== this.wanted) return;
    this.images = images;
    this.layout = this.layouts[this.layers[picture].layout];
    this.draw();
    this.element.setAttribute("aria-busy", false);
  }

  draw() {
    const { places } = this.arrange(this.layout);
    const canvases = this.element.children;
    while (canvases.length > places.length) this.element.lastChild.remove();
    while (canvases.length < places.length) this.element.append(document.createElement("canvas"));
    places.forEach(({ tile, scale, left, top, isSmall }, index) => {
      const canvas = Object.assign(canvases[index], { width: tile.width, height: tile.height });
      Object.assign(canvas.style, { left: `${left}px`, top: `${top}px`, width: `${scale * tile.width}px` });
      canvas.dataset.panel = tile.panel;
      canvas.className = isSmall ? "small" : "";
      const context = canvas.getContext("2d");
      for (const image of this.images) context.drawImage(image, -tile.left, -tile.top, ...this.layout.size);
    });
  }
}

function element(tag, text = "") {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** Change an element's words only if they are new, or a screen reader would say them again. */
function write(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** Make the table of an outcome: a row for each racer, and a column for each thing that is counted. */
function tableOf({ heading, names, columns }, colours) {
  const table = element("table");
  table.createCaption().textContent = heading;
  const headings = table.createTHead().insertRow();
  if (names.length) headings.append(element("td"));
  headings.append(...columns.map((column) => element("th", column.heading)));
  const body = table.createTBody();
  for (const index of columns[0].cells.keys()) {
    const row = body.insertRow();
    if (names.length) row.append(rowHeading(names[index], colours[index]));
    row.append(...columns.map((column) => element("td", column.cells[index])));
  }
  return table;
}

function rowHeading(name, colour) {
  const heading = Object.assign(element("th", name), { scope: "row" });
  if (colour) heading.prepend(swatch(colour));
  return heading;
}

/** Make the dot that ties a racer's name to its curves. */
function swatch(colour) {
  const dot = Object.assign(element("i"), { className: "swatch" });
  dot.style.background = colour;
  return dot;
}

/** A step's controls: the timeline with its stages, and the slider of one parameter. It may lack either. */
class Player {
  constructor(section) {
    this.section = section;
    this.data = JSON.parse(this.part("script").textContent);
    this.stage = new Stage(this.part(".stage"), this.data);
    this.last = this.data.timeline.length - 1;
    this.time = 0;
    this.setting = this.data.original;
    this.described = null;
    this.timer = null;
    this.listen(".play", "click", () => this.pressPlay());
    this.listen(".back", "click", () => this.goTo(Math.max(0, Math.min(this.time - 1, this.data.stageCount))));
    this.listen(".timeline", "input", (event) => this.goTo(event.target.valueAsNumber));
    this.listen(".setting", "input", (event) => this.choose(event.target.valueAsNumber));
    this.listen(".restore", "click", () => this.choose(this.data.original));
    this.show();
  }

  part(selector) {
    return this.section.querySelector(selector);
  }

  listen(selector, kind, act) {
    this.part(selector)?.addEventListener(kind, act);
  }

  get isOriginal() {
    return this.setting === this.data.original;
  }

  get isAtStage() {
    return this.isOriginal && this.time > 0 && this.time <= this.data.stageCount;
  }

  /** The finished picture shows what the timeline's own pictures keep back until the answer. */
  get view() {
    const isAnswered = !this.part(".reveal") || this.section.classList.contains("answered");
    const isFinished = this.last < 0 || (isAnswered && this.time === this.last);
    return isFinished ? this.data.settings[this.setting].view : this.data.timeline[this.time];
  }

  goTo(time) {
    clearInterval(this.timer);
    this.timer = null;
    this.time = time;
    this.show();
  }

  finish() {
    this.goTo(this.last);
  }

  choose(setting) {
    this.setting = setting;
    this.finish();
  }

  /** Do what a lecturer's clicker does: go through the stages one by one, and then play the rest. */
  pressPlay() {
    const { stageCount, secondsEach } = this.data;
    if (this.timer) return this.goTo(this.time);
    if (this.time < stageCount) return this.goTo(this.time + 1);
    if (this.time === this.last) {
      this.time = 0;
      if (stageCount) return this.show();
    }
    this.timer = setInterval(() => {
      this.time += 1;
      if (this.time === this.last) this.finish();
      else this.show();
    }, 1000 * secondsEach);
    this.show();
  }

  get playLabel() {
    if (this.timer) return "Pause";
    if (!this.data.stageCount) return "Play";
    if (this.time < this.data.stageCount) return "Next stage";
    return this.time === this.last ? "Start again" : "Play the rest";
  }

  show() {
    const { picture, progress, scores, caption } = this.view;
    const said = [progress, ...scores].join(" · ");
    this.stage.show(picture);
    this.part(".stage").setAttribute("aria-label", `Picture of the run. ${said}`);
    this.showProgress(progress, scores);
    // A screen reader says each stage's caption, but could not keep up with a run.
    this.part(".caption").setAttribute("aria-live", this.isAtStage ? "polite" : "off");
    write(this.part(".caption"), caption);
    if (this.part(".transport")) this.showTransport(said);
    if (this.described !== this.setting) {
      this.described = this.setting;
      this.showOutcome();
      if (this.part(".slider")) this.showSlider();
    }
  }

  showProgress(progress, scores) {
    const line = this.part(".said");
    line.replaceChildren(progress);
    scores.forEach((text, racer) => {
      const score = element("span", text);
      if (scores.length > 1) score.prepend(swatch(this.data.colours[racer]));
      line.append(" ", score);
    });
    if (!this.isOriginal && this.last > 0) line.append(" ", element("span", "To play the run, press Restore."));
  }

  showTransport(said) {
    const timeline = this.part(".timeline");
    timeline.value = this.time;
    timeline.setAttribute("aria-valuetext", this.isAtStage ? `stage ${this.time} of ${this.data.stageCount}` : said);
    write(this.part(".play"), this.playLabel);
    // Only the original settings were filmed.
    for (const control of this.part(".transport").children) control.disabled = !this.isOriginal;
  }

  showOutcome() {
    const { outcome } = this.data.settings[this.setting];
    const parts = [];
    if (outcome.columns.length) parts.push(tableOf(outcome, this.data.colours));
    if (outcome.remarks) parts.push(element("p", outcome.remarks));
    this.part(".outcome").replaceChildren(...parts);
  }

  showSlider() {
    const { settings, original, sliderName } = this.data;
    const { value } = settings[this.setting];
    const slider = this.part(".setting");
    slider.value = this.setting;
    slider.setAttribute("aria-valuetext", this.isOriginal ? `${value}, the original value` : value);
    write(this.part(".value"), value);
    // A button that is really disabled would lose the keyboard's place.
    this.part(".restore").setAttribute("aria-disabled", this.isOriginal);
    const stale = this.part(".stale");
    if (stale) {
      stale.textContent = `This answer is for the original settings, where ${sliderName} is ${settings[original].value}.`;
      stale.hidden = this.isOriginal;
      this.part(".answer").classList.toggle("is-stale", !this.isOriginal);
    }
  }
}

for (const section of document.querySelectorAll("section")) {
  const player = section.querySelector(".player") ? new Player(section) : null;
  section.querySelector(".reveal")?.addEventListener("click", () => {
    section.classList.add("answered");
    player?.finish();
    section.querySelector(".answer").focus();
  });
}
