"""One problem solved from its parts, and its page with each run of white space as one space.

page("expm, A: [0 1; 0 0]")                     # a part is its task and its keys
page("eigen", "expm", given="A: -a", assume="a > 0")
flattened(solved("expm, A: 1"), "latex")        # another format, or less detail
"""

from exactctl._render.documents.writing import solution
from exactctl._solving.run import solve_text


def solved(*parts, given="", assume=""):
    listed = ", ".join(f"{{task: {part}}}" for part in parts)
    problem = f"id: p, assume: [{assume}], given: {{{given}}}, parts: [{listed}]"
    return solve_text(f"problems: [{{{problem}}}]", "p.yaml")


def flattened(homework, form="text", detail="full"):
    return " ".join(solution(homework, form, detail).split())


def page(*parts, given="", assume=""):
    return flattened(solved(*parts, given=given, assume=assume))
