"""The work behind the command line and the Python interface: a plain request in, documents out.

requests   what can be asked
solve      a task, a problem file or a theorem, and its documents
check      hand derivations, and their reports
exam       versions of a paper
verify     a saved solution
lms        a course's platform: its ZIPs, its gradebook, its quizzes
online     what the page in the browser asks for
writing    how a part that cannot be written fails alone
output     files
workers    the processes in which all mathematics is done, under its time limits

Every function may be called from any thread. `requests`, `solve`, `verify` and `output` import the
mathematics only inside a worker, so that a command starts at once and loads it once.
"""
