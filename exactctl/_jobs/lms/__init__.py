"""What goes to and comes from a course's platform.

bulk        the ZIP of a class's work, and the ZIP of feedback
gradebook   one column of the platform's table of grades
export      a problem file as a quiz, or as an autograder
moodle      a quiz as Moodle XML
canvas      a quiz as a QTI package
pools       the versions of a question
packing     ZIP and XML files
gradescope  the autograder's ZIP; `autograder` is what runs in it
"""
