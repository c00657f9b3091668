"""Exams: drawing versions with friendly numbers from one file, and what their keys need."""
