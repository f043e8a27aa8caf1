import random
from itertools import combinations, count, pairwise

import pytest

from grader.assignments.catalogue import manual_by_id
from grader.documents.graphics.drawing import Words
from grader.documents.graphics.schemes import MAX_HEIGHT, MAX_WIDTH, draw_reduction, draw_scheme
from grader.documents.graphics.schemes.network_grid import arrange
from grader.reliability.notation import parse_structure
from grader.reliability.structures import (
    Bridge,
    KofN,
    Network,
    Parallel,
    Series,
    Standby,
    Unit,
    reachable,
    unit_numbers,
    walk,
)
from grader.steps.kinds import SCHEME, Scheme
from grader.texts.phrases import Phrases
from tests.documents.graphics.circuits import HAIR, Circuit, inside, meeting, rectangle, sides, wanted_nets
from tests.papers import REGISTRY

UK, EN = Phrases("uk"), Phrases("en")
MARKED = Scheme(blocks=True, triangles=True)
COURSEWORK_EXAMPLE = (
    "series(1, bridge(parallel(2, 3), parallel(4, 5), series(6, 7), parallel(8, 9), parallel(10, 11)), "
    "2of(12, 13, 14, 15))"
)
BRIDGE = "bridge(1, 2, 3, 4, 5)"
TWO_TRIANGLES = "network(in-a: 3, in-b: 1, a-b: 5, a-c: 2, b-c: 7, c-out: 4, b-out: 6)"


def repeated(form, size):
    return f"{form}({', '.join(str(number) for number in range(1, size + 1))})"


def network(links):
    return Network(tuple(Unit(number) for number in range(1, len(links) + 1)), tuple(links))


def renumbered(structure, numbers):
    """With a number of its own on each unit, so that the boxes can be told apart."""
    if isinstance(structure, Unit):
        return Unit(next(numbers))
    return structure.with_parts([renumbered(part, numbers) for part in structure.parts])


def random_links(rng, most_nodes, most_edges):
    """Anything that the notation allows: doubled edges, dead ends, parts joined to nothing."""
    nodes = ["in", "out", *rng.sample(["вузол1", *"abcdefghijkl"], rng.randint(0, most_nodes - 2))]
    while True:
        links = [tuple(rng.sample(nodes, 2)) for _ in range(rng.randint(1, most_edges))]
        if "out" in reachable(links):
            return tuple(links)


def random_structure(rng, depth):
    def parts(size):
        return tuple(random_structure(rng, rng.randrange(depth)) for _ in range(size))

    if depth == 0:
        return Unit(1)
    form = rng.choice([Series, Parallel, Standby, KofN, Bridge, Network])
    if form is Network:
        links = random_links(rng, 5, 6)
        return Network(parts(len(links)), links)
    size = 5 if form is Bridge else rng.randint(1, 9 if form is Series else 4)
    return KofN(parts(size), rng.randint(1, size)) if form is KofN else form(parts(size))


def check(structure, kind=MARKED):
    """Whether the structure can be drawn; if so, the drawing must be faultless."""
    structure = renumbered(structure, count(1))
    drawing = draw_scheme(structure, kind, UK)
    if drawing is None:
        return False
    circuit, page = Circuit(drawing), (0, 0, drawing.width, drawing.height)
    solids = [rectangle(shape) for shape in (*circuit.boxes, *circuit.labels)]
    frames = [side for outline in circuit.outlines for side in sides(outline)] + circuit.braces
    marks = [rectangle(shape) for shape in (*circuit.dots, *circuit.rings, *circuit.levers)]
    assert inside(page, (0, 0, MAX_WIDTH + HAIR, MAX_HEIGHT + HAIR))
    assert all(inside(rectangle(shape), page) for shape in drawing.shapes), structure
    assert min(shape.size for shape in drawing.shapes if isinstance(shape, Words)) >= 4.6
    assert all(left == right or top == bottom for left, top, right, bottom in circuit.wires), structure
    assert all(a == b for a, b in meeting(solids, solids, 1)), structure
    assert not meeting(circuit.wires, solids, -HAIR), structure
    assert not meeting(frames + marks, solids, 0.5), structure
    assert circuit.nets() == wanted_nets(structure), structure
    groups = [node for node in walk(structure) if isinstance(node, KofN | Standby)]
    for group, outline in zip(groups, circuit.outlines, strict=True):
        assert {str(number) for number in unit_numbers(group)} == circuit.units_in(outline), structure
        title = f"{group.needed} з {len(group.parts)}" if isinstance(group, KofN) else "ненавантажений резерв"
        assert title in circuit.labels_in(outline), structure
    return True


def crossings(links):
    return sum(run.crossings for run in arrange(links).runs)


@pytest.mark.parametrize("id", manual_by_id())
def test_every_standard_structure_is_drawn_faultlessly(id):
    figures = {
        (variant.given[key], kind)
        for variant in REGISTRY.standard(id)
        for key, kind in variant.assignment.givens.items()
        if isinstance(kind, Scheme)
    }
    for structure, kind in figures:
        assert check(structure, kind), structure
        assert not any(crossings(node.links) for node in walk(structure) if isinstance(node, Network))


def test_generated_networks_are_drawn_without_crossings():
    for number in range(101, 121):
        structure = REGISTRY.variant("networks", number).given["t6_structure"]
        assert check(structure, SCHEME)
        assert crossings(structure.links) == 0


def test_random_structures_are_drawn_faultlessly():
    rng = random.Random(1)
    assert sum(check(random_structure(rng, 3)) for _ in range(60)) >= 55


def test_random_networks_are_drawn_faultlessly():
    rng = random.Random(2)
    assert all(check(network(random_links(rng, 12, 20)), SCHEME) for _ in range(12))


@pytest.mark.parametrize(
    "text",
    [
        "1",
        repeated("series", 120),
        repeated("parallel", 40),
        f"parallel(1, {repeated('series', 40)})",
        f"bridge(1, 2, {repeated('series', 12)}, 3, {repeated('series', 20)})",
        "bridge(1, 2, bridge(1, 2, standby(3, 2of(1, 2, 3)), 4, 5), 4, 5)",
        "series(" * 29 + "1" + ")" * 29,
    ],
    ids=lambda text: text[:30],
)
def test_awkward_structures_are_drawn_faultlessly(text):
    assert check(parse_structure(text))


def test_the_longest_and_the_densest_networks_are_drawn():
    nodes = ["in", *"abcdefghijklmnopqrs", "out"]
    assert check(network(list(pairwise(nodes))), SCHEME)
    assert check(network(list(combinations(["in", *"abcde", "out"], 2))[:20]))


def test_wires_cross_only_where_they_must():
    # With a wire from out back to in, this is the complete graph on five nodes.
    links = tuple(link for link in combinations(["in", *"abc", "out"], 2) if link != ("in", "out"))
    assert crossings(links) == 1
    assert not any(crossings(fewer) for fewer in combinations(links, len(links) - 1))


def test_a_long_series_wraps_and_stays_legible():
    drawing = draw_scheme(parse_structure(repeated("series", 40)), SCHEME, UK)
    numbers = [shape for shape in drawing.shapes if isinstance(shape, Words)]
    assert len({number.y for number in numbers}) == 3
    assert min(number.size for number in numbers) > 7.5


@pytest.mark.parametrize("text", [repeated("series", 1000), repeated("parallel", 1000), repeated("2of", 60)])
def test_what_cannot_be_legible_is_not_drawn(text):
    assert draw_scheme(parse_structure(text), SCHEME, UK) is None


def test_a_bridge_has_its_arms_in_their_places():
    boxes = Circuit(draw_scheme(parse_structure(BRIDGE), SCHEME, UK)).texts
    upper_left, lower_left, diagonal, upper_right, lower_right = (boxes[text] for text in "12345")
    assert upper_left.x == lower_left.x < diagonal.x < upper_right.x == lower_right.x
    assert upper_left.y == upper_right.y < diagonal.y < lower_left.y == lower_right.y


def test_only_the_first_unit_of_a_standby_is_switched_in():
    levers = Circuit(draw_scheme(parse_structure("standby(1, 2, 3)"), SCHEME, UK)).levers
    assert [lever.points[0][1] == lever.points[1][1] for lever in levers] == [True, False, False]


@pytest.mark.parametrize(
    ("text", "kind", "phrases", "labels"),
    [
        (COURSEWORK_EXAMPLE, SCHEME, UK, ["2 з 4"]),
        (COURSEWORK_EXAMPLE, Scheme(blocks=True), EN, ["2 of 4", "Block 1", "Block 2", "Block 3"]),
        ("standby(1, 1)", Scheme(blocks=True), EN, ["cold standby"]),
        (TWO_TRIANGLES, SCHEME, UK, ["a", "b", "c", "in", "out"]),
        (TWO_TRIANGLES, MARKED, UK, ["a", "b", "c", "in", "out", *["Δ1"] * 3, *["Δ2"] * 3]),
        (f"series({BRIDGE}, {BRIDGE})", Scheme(triangles=True), UK, [*["Δ1"] * 3, *["Δ2"] * 3]),
    ],
)
def test_labels(text, kind, phrases, labels):
    circuit = Circuit(draw_scheme(parse_structure(text), kind, phrases))
    assert sorted(label.text for label in circuit.labels) == labels


def test_the_elements_of_a_triangle_are_shaded_and_tagged():
    circuit = Circuit(draw_scheme(parse_structure(TWO_TRIANGLES), MARKED, UK))
    tagged = {
        text: label.text
        for text, box in circuit.texts.items()
        for label in circuit.labels
        if label.text.startswith("Δ") and meeting([rectangle(label)], [rectangle(box)], 4)
    }
    assert tagged == {"3": "Δ1", "1": "Δ1", "5": "Δ1", "7": "Δ2", "4": "Δ2", "6": "Δ2"}
    assert {text for text, box in circuit.texts.items() if box.fill != "#ffffff"} == set(tagged)


def test_the_reduction_is_lettered_as_in_the_manual():
    first, last = draw_reduction(parse_structure(COURSEWORK_EXAMPLE), UK)
    assert first.legend == [
        "A = parallel(2, 3)",
        "B = parallel(4, 5)",
        "C = series(6, 7)",
        "D = parallel(8, 9)",
        "E = parallel(10, 11)",
        "F = 2of(12, 13, 14, 15)",
    ]
    assert last.legend == ["G = bridge(A, B, C, D, E)"]
    assert list(Circuit(last.drawing).texts) == ["1", "G", "F"]


def test_a_round_too_large_to_draw_joins_the_next():
    (stage,) = draw_reduction(parse_structure(f"parallel({', '.join(['series(1, 2)'] * 60)})"), UK)
    assert len(stage.legend) == 61
    assert list(Circuit(stage.drawing).texts) == ["BI"]
