"""Short ways to write a problem of the corpus."""

PLANT = "A: [-1 1; 0 -2], B: [1; 1], C: [1 0]"
HIDDEN = "A: [-1 -1 1; 0 -2 -1; 0 0 -3], B: [2; 1; 0], C: [1 -1 2]"
CUBIC = "A: [0 1 0; 0 0 1; -1 -2 -3], B: [0; 0; 1]"
SAMPLED = "A: [1/2 1; 0 0], B: [0; 1], C: [1 0], time: discrete"
TWO_INPUTS = "A: [1 0 0; 0 1 0; 0 0 -2], B: [1 0; 1 1; 0 1]"
OTHER_CONVENTIONS = "{feedback: positive, companion: top, coordinates: z = Tx}"


def problem(*parts, assume="", conventions=""):
    head = [f"    assume: [{assume}]"] * bool(assume) + [f"    conventions: {conventions}"] * bool(
        conventions
    )
    return "\n".join([*head, "    parts:", *(f"      - {{task: {part}}}" for part in parts)])
