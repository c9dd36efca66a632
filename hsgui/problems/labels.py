"""Reading a variable's label, which is its name with any unit in brackets."""


def name_and_unit(label: str) -> tuple[str, str]:
    """Split a label such as "wire (in)". The unit is empty if there is none."""
    name, bracket, rest = label.partition(" (")
    if bracket and rest.endswith(")"):
        return name, rest.removesuffix(")")
    return label, ""
