"""Students with a pocket calculator. They follow the manuals' formulas and use none of the program's."""

from benchmarks.calculators import khntusg, railway, vlsu

WORKINGS = {
    "lr1": railway.lr1,
    "lr2": railway.lr2,
    "lr3": railway.lr3,
    "lr4": railway.lr4,
    "lr5": railway.lr5,
    "lr6": railway.lr6,
    "tech1": vlsu.tech1,
    "tech2": vlsu.tech2,
    "tech3": vlsu.tech3,
    "tech4": vlsu.tech4,
    "tech5": vlsu.tech5,
    "problems": khntusg.problems,
    "networks": khntusg.networks,
}
