"""The work behind the page in the browser. A visitor gives text, never a path, and every job has an end.

service   what all jobs of one server share
work      typed work: set as maths, read from a file, and checked by workers that are kept loaded
solving   a task or a problem file, as live pages or to download
course    a homework before a class, and its versions to practise on
pages     the pages and the style sheet, with the catalog and the examples
"""
