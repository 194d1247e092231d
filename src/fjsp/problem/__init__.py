"""The problem: instances and their files, schedules, a lower bound and a checker."""
