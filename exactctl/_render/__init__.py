"""Documents from records: terms are printed in each format, and all words come from Jinja2 templates."""
