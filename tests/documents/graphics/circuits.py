"""Reads a drawn scheme back as a circuit, knowing only its shapes."""

from collections import Counter, defaultdict
from itertools import count, pairwise

import numpy as np

from grader.documents.graphics.drawing import INK, Box, Dot, Line, Words
from grader.documents.graphics.schemes.network_grid import arrange
from grader.reliability.structures import Bridge, Network, Series, Unit

HAIR = 1e-6


def rectangle(shape):
    """Left, top, right, bottom."""
    if isinstance(shape, Box):
        return shape.x, shape.y, shape.x + shape.width, shape.y + shape.height
    if isinstance(shape, Words):
        return shape.x - shape.width / 2, shape.y - 0.76 * shape.size, shape.x + shape.width / 2, shape.y
    if isinstance(shape, Dot):
        return shape.x - shape.radius, shape.y - shape.radius, shape.x + shape.radius, shape.y + shape.radius
    xs, ys = zip(*shape.points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def meeting(first, second, within):
    """The pairs of indices of rectangles nearer than `within`; if it is negative, overlapping by so much."""
    a, b = np.reshape(first, (-1, 1, 4)), np.reshape(second, (1, -1, 4))
    near = (a[..., :2] < b[..., 2:] + within) & (b[..., :2] < a[..., 2:] + within)
    return np.argwhere(near.all(axis=2)).tolist()


def inside(inner, outer):
    return outer[0] <= inner[0] and outer[1] <= inner[1] and inner[2] <= outer[2] and inner[3] <= outer[3]


def sides(rect):
    left, top, right, bottom = rect
    return [(x, top, x, bottom) for x in (left, right)] + [(left, y, right, y) for y in (top, bottom)]


class Circuit:
    def __init__(self, drawing):
        def shapes(kind):
            return [shape for shape in drawing.shapes if isinstance(shape, kind)]

        self.boxes = [box for box in shapes(Box) if not box.dash]
        self.outlines = [rectangle(box) for box in shapes(Box) if box.dash]
        self.braces = [rectangle(line) for line in shapes(Line) if line.colour != INK]
        self.levers = [line for line in shapes(Line) if line.width > 1]
        self.wires = [rectangle(line) for line in shapes(Line) if line.colour == INK and line.width <= 1]
        self.dots = [dot for dot in shapes(Dot) if dot.fill == INK]
        self.rings = [dot for dot in shapes(Dot) if dot.fill != INK]
        self.labels, self.texts = [], {}
        for words in shapes(Words):
            box = next((box for box in self.boxes if inside(rectangle(words), rectangle(box))), None)
            if box:
                self.texts[words.text] = box
            else:
                self.labels.append(words)

    def labels_in(self, outline):
        return [label.text for label in self.labels if inside(rectangle(label), outline)]

    def units_in(self, outline):
        return {text for text, box in self.texts.items() if inside(rectangle(box), outline)}

    def nets(self):
        """What each conductor touches. Wires join at a dot or end to end; a switch counts as closed."""
        parent = list(range(len(self.wires)))

        def root(wire):
            return wire if parent[wire] == wire else root(parent[wire])

        def join(wires):
            for wire in wires:
                parent[root(wire)] = root(wires[0])

        def touching(rects):
            found = [[] for _ in rects]
            for index, wire in meeting(rects, self.wires, HAIR):
                found[index].append(wire)
            return found

        ends = defaultdict(list)
        for wire, rect in enumerate(self.wires):
            for point in (rect[:2], rect[2:]):
                ends[round(point[0] + HAIR, 3), round(point[1] + HAIR, 3)].append(wire)
        at_dots = touching([(dot.x, dot.y) * 2 for dot in self.dots])
        for wires in (*ends.values(), *at_dots, *touching([rectangle(lever) for lever in self.levers])):
            join(wires)
        widest = max(ring.radius for ring in self.rings)
        source, sink = sorted(
            (ring for ring in self.rings if ring.radius == widest), key=lambda r: (r.y, r.x)
        )
        parts = {"in": source, "out": sink, **self.texts}
        nets = defaultdict(list)
        for name, wires in zip(parts, touching([rectangle(part) for part in parts.values()]), strict=True):
            for wire in wires:
                nets[root(wire)].append(name)
        return Counter(tuple(sorted(net)) for net in nets.values())


def as_drawn(group):
    """An edge of a network has no direction, so a group on it may be drawn from either end."""
    if isinstance(group, Bridge):
        return group.links
    runs = arrange(group.links).runs
    return [link if link[0] == run.start else link[::-1] for link, run in zip(group.links, runs, strict=True)]


def wanted_nets(structure):
    """The same as `Circuit.nets`, from the structure. Every group of branches is wired side by side."""
    nets = defaultdict(list, {"in": ["in"], "out": ["out"]})
    fresh = count()

    def wire(node, left, right):
        if isinstance(node, Unit):
            nets[left].append(str(node))
            nets[right].append(str(node))
            return
        if isinstance(node, Series):
            joints = [left, *(next(fresh) for _ in node.parts[1:]), right]
            ends = pairwise(joints)
        elif isinstance(node, Bridge | Network):
            named = defaultdict(lambda: next(fresh), {"in": left, "out": right})
            ends = [(named[a], named[b]) for a, b in as_drawn(node)]
        else:
            ends = [(left, right)] * len(node.parts)
        for part, (a, b) in zip(node.parts, ends, strict=True):
            wire(part, a, b)

    wire(structure, "in", "out")
    return Counter(tuple(sorted(net)) for net in nets.values())
