"""Sizes beyond which input is refused at once, since the work would not end."""

STATES = 100  # rows or columns of a matrix that is typed or built by eye, zeros or diag
DIGITS = 2000  # of a number as typed, and of a power of one
EXPONENT = 1000  # of a power, and the steps of a discrete horizon
TERMS = 100_000  # of an expanded power
DEGREE = 10_000  # of a formula in any one name, once it is multiplied out
BITS = 200_000  # of a number that a formula comes to
ENTRIES = 100_000  # of a matrix on the way to an input, or in a hand derivation
CHARACTERS = 250_000  # of one formula
SYMBOLS = 5000  # of a formula about matrices without entries, with its definitions written out
CHOICES = 100_000  # of the values that an exam draws one parameter from
NESTING = 60  # of brackets and of YAML
FILE_BYTES = 5_000_000  # of a problem file or a derivation
DOCUMENT_BYTES = 50_000_000  # of a notebook or a Word file, with its pictures
ZIP_FILES = 20_000  # in the ZIP of a class
ZIP_BYTES = 2_000_000_000  # of the typed work in it, once unpacked
STUDENT_FILES = 50  # that are joined into one submission
PICTURE_BYTES = 20_000_000  # of one picture
EXAM_PICTURE_BYTES = 3_000_000  # of all pictures of an exam, which each version's file holds
YAML_NODES = 500_000  # once aliases are expanded
VERSIONS = 1000  # of an exam
LINE_SECONDS = 10  # for checking one line of a hand derivation, unless --timeout says otherwise
PART_SECONDS = 60  # for solving and checking one part, unless --timeout says otherwise
REQUEST_SECONDS = 20  # for one request to `serve`, unless --timeout says otherwise
DIGITS_SHOWN = 15  # significant digits of a decimal on a page, and of a rounded answer
