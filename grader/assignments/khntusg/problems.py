"""The manual's 25 self-study problems."""

from grader.assignments.khntusg.distributions import distributions
from grader.assignments.khntusg.events import events
from grader.assignments.khntusg.indices import indices
from grader.steps.definition import Assignment

problems = Assignment("problems")
problems.include(events, distributions, indices)
