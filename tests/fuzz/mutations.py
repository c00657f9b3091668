"""Changes to a text or to a JSON record that keep most of its structure."""

import copy
import re

PIECE = re.compile(r"\\?[A-Za-z_][\w-]*|[0-9]+(?:\.[0-9]+)?|[ ]+|[\s\S]")
NUMBERS = "0 1 2 3 -1 1/2 0.5 1e3 101 1001 1e-2000 1e999999 oo j pi sqrt(2) (1-1) k s t".split()
MATHS = [
    *NUMBERS,
    *"+ - * / ^ ' ( ) [ ] { } | ; , = < > != ± √ ² ½ _ . & $ % # @ : ≈ ⇒ − ’ “ ω ∞ [] I e z A B T".split(),
    *"sin( exp( log( abs( sqrt( inv( det( eye( zeros( diag( eig( rank( trace( adj( ctrb( obsv(".split(),
    *"diff( int( delta( atan( acos( tan( re( conj( array( d/dt a.K ^T ^-1 (t) (k+1)".split(),
    *r"\frac \int_0^t \sqrt[3] \begin{bmatrix} \end{bmatrix} \\ \dot \left( \right) \text{".split(),
    *(" ", "\n", "\t"),
]


def mutated_text(text, random, words=(), others=()):
    """`words` are put in, and `others` are texts to take lines from."""
    pieces, lines = PIECE.findall(text) or [""], text.split("\n")
    at, row, word = (
        random.randrange(len(pieces)),
        random.randrange(len(lines)),
        random.choice([*MATHS, *words]),
    )
    span = slice(at, at + random.choice([1, 1, 1, 2, 3, 6]))
    numbers = [i for i, piece in enumerate(pieces) if piece[:1].isdigit()]
    match random.randrange(9):
        case 0:
            pieces.insert(at, word)
        case 1:
            pieces[span] = [word]
        case 2:
            del pieces[span]
        case 3:
            pieces[span] *= random.choices([2, 3, 70, 1500], [100, 100, 10, 1])[0]
        case 4:
            pieces[at] = random.choice(pieces)
        case 5 | 6 if numbers:
            call = f"{word}{random.choice(NUMBERS)})" if word.endswith("(") else random.choice(NUMBERS)
            pieces[random.choice(numbers)] = call
        case 7 if ":" in lines[row]:
            lines[row] = f"{lines[row].rpartition(':')[0]}: {word}{'}' * lines[row].endswith('}')}"
            return "\n".join(lines)
        case _:
            lines[row : row + random.randrange(2)] = [
                random.choice(random.choice([text, *others]).split("\n"))
            ]
            return "\n".join(lines)
    return "".join(pieces)


def spots(data):
    """Every container in the data, with each of its keys or indices."""
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        yield from spots(data[key])


def replaced(data, old, new):
    """A forger changes a value wherever it stands."""
    for holder, key in list(spots(data)):
        if holder[key] == old:
            holder[key] = copy.deepcopy(new)


def mutate_record(data, random, words):
    found = list(spots(data))
    if not found:
        return
    (holder, key), (other, name) = random.choice(found), random.choice(found)
    old = holder[key]
    match random.randrange(8):
        case 0:
            del holder[key]
        case 1:
            holder[key] = copy.deepcopy(other[name])
        case 2:
            holder[key] = random.choice([None, True, False, 0, -1, 1e300, "", [], {}, [[]], *words])
        case 3 if isinstance(holder, list):
            holder.insert(random.randrange(len(holder)), copy.deepcopy(old))
        case 4 | 5 if isinstance(old, str):
            holder[key] = mutated_text(old, random, words)
        case _ if isinstance(data.get("answers"), dict) and data["answers"]:
            _forge_answer(data, random)
        case _:
            replaced(data, old, other[name] if isinstance(other[name], str) else "0")


def _forge_answer(data, random):
    """Another answer, with the claims that would give it away made trivial."""
    name = random.choice(list(data["answers"]))
    old = data["answers"][name]
    new = {"value": copy.deepcopy(old)}
    holder, key = random.choice(list(spots(new)))
    if isinstance(entry := holder[key], str):
        holder[key] = random.choice([f"({entry}) + 1", f"-({entry})", f"2*({entry})", "0"])
    else:
        holder[key] = not entry if isinstance(entry, bool) else entry[1:] if isinstance(entry, list) else "0"
    data["answers"][name] = new["value"]
    for step in [x for x, key in spots(data) if key == "claims"]:
        if step.get("value") == old:
            step["value"] = new["value"]
        step["claims"] = [f"@{step['name']} == @{step['name']}" if "name" in step else "0 == 0"]
