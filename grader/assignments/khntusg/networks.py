"""Six problems on the manual's last topics."""

from grader.assignments.khntusg.bridges import bridges
from grader.assignments.khntusg.estimates import estimates
from grader.steps.definition import Assignment

networks = Assignment("networks")
networks.include(estimates, bridges)
