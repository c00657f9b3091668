"""The page in the browser: HTTP in, `_jobs.online` out. docs/serve.md lists the routes.

server    starts the server, and keeps its workers loaded
routes    what each route reads and answers
guards    whose requests are taken, how many and how large
static/   the scripts of the pages; their layouts are templates/serve*.j2
"""
