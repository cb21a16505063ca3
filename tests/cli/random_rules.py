"""Seeded random rules, and what Python itself makes of their text."""

import random

FUNCTIONS = {"abs": abs, "min": min, "max": max, "popcount": lambda value: bin(value).count("1")}
OPERATORS = ["+", "-", "*", "+", "-", "*", "&", "|", "^", "//", "%", "and", "or"]
COMPARISONS = ["<", "<=", ">", ">=", "==", "!="]
FAULTS = {
    ZeroDivisionError: "division by zero",
    IndexError: "out of range",
    ValueError: "negative shift count",
    OverflowError: "does not fit a 64-bit integer",
}


class Writer:
    """Leaves out most parentheses, so that precedence decides."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = ["x", "y", "x", "y"]

    def constant(self):
        value = self.random.choice([self.random.randrange(9), self.random.randrange(300)])
        return self.random.choice([str, str, str, hex, bin, oct, lambda v: f"-{v}"])(value)

    def atom(self, depth):
        if depth > 0:
            return f"({self.expression(depth)})"
        return self.random.choice(self.names) if self.random.random() < 0.7 else self.constant()

    def chain(self, operators, depth):
        text = self.atom(depth)
        for _ in range(self.random.randint(1, 3)):
            operator = self.random.choice(operators)
            operand = self.atom(self.random.randint(0, depth))
            if operator in ("//", "%") and self.random.random() < 0.9:
                operand = f"({operand} or 3)"
            text += f" {operator} {self.random.choice(['', '', '', '-', '~', '+'])}{operand}"
        return text

    def table(self, item):
        return "[" + ", ".join(item() for _ in range(self.random.randint(2, 5))) + "]"

    def expression(self, depth):
        pick, number = self.random.choice, self.random.randint

        def part():
            return self.atom(number(0, depth - 1))

        def index():
            return f"{part()} % {pick([4, 4, 4, 4, 5])} - 2"

        def guarded():
            divisor = part()
            return pick(["{0} // {1} if {1} else 5", "{1} and {0} % {1}"]).format(part(), divisor)

        forms = [
            lambda: self.chain(OPERATORS, depth - 1),
            lambda: self.chain(OPERATORS, depth - 1),
            lambda: self.chain(COMPARISONS + OPERATORS[:3], depth - 1),
            lambda: f"not {self.chain(COMPARISONS, depth - 1)}",
            lambda: f"{part()} if {part()} else {part()} if {part()} < {part()} else {part()}",
            lambda: f"{part()} {pick(['<<', '>>'])} {part()} % 9 - {pick([0] * 9 + [1])}",
            lambda: f"({part()} << 70) + {part()} >> {number(8, 72)}",
            lambda: f"{part()} >> abs({part()})",
            lambda: f"{pick(['', '-'])}{part()} ** {number(0, 3)}",
            lambda: f"{part()} {pick(['//', '%', '&'])} {pick([1, 3, 4, 7, 8, 10, 37, -4, -5])}",
            lambda: f"{pick(['abs', 'popcount'])}({part()} - {part()})",
            lambda: f"{pick(['min', 'max'])}({part()}, {part()}, {part()})",
            lambda: f"table[{index()}][{index()}]",
            lambda: f"(table[0] if {part()} else {self.table(part)})[{index()}]",
            guarded,
        ]
        return pick(forms)()

    def rule(self, bits):
        sides = [self.random.choice([2**bits, self.random.randint(2 ** (bits - 1), 2**bits)])]
        sides.append(self.random.choice([sides[0], self.random.randint(1, 2**bits)]))
        lines = [f"rows = {sides[0]}", f"columns = {sides[1]}"]
        lines.append(f"table = {self.table(lambda: self.table(self.constant))}")
        for name in ["first", "second"][: self.random.randint(0, 2)]:
            lines.append(f"{name} = {self.chain(['+', '-', '^', '&', '*'], 0)}")
            self.names.append(name)
        if self.random.random() < 0.6:
            lines.append(f"edge = {self.expression(2)}")
        # The x keeps the weight from being a constant, whose faults count even with no edge.
        lines.append(f"weight = ({self.expression(self.random.randint(1, 3))}) + (x & 0)")
        return "\n".join(lines) + "\n"


def random_rule(seed, bits):
    return Writer(seed).rule(bits)


class Meaning:
    """`weights` maps each edge to its weight, and `faults` each failing pair to its cause."""

    def __init__(self, text):
        lines = dict(line.split(" = ", 1) for line in text.splitlines())
        self.rows, self.columns = int(lines.pop("rows")), int(lines.pop("columns"))
        names = FUNCTIONS | {"table": eval(lines.pop("table"))}
        edge, weight = lines.pop("edge", "True"), lines.pop("weight")
        source = "def at(x, y):\n" + "".join(f" {name} = {lines[name]}\n" for name in lines)
        exec(f"{source} return ({weight}) if ({edge}) else None", names)
        self.weights, self.faults = {}, {}
        for x in range(self.rows):
            for y in range(self.columns):
                self.evaluate(names["at"], x, y)

    def evaluate(self, at, x, y):
        try:
            weight = at(x, y)
            if weight is not None:
                weight.to_bytes(8, "big", signed=True)
                self.weights[x, y] = weight
        except tuple(FAULTS) as fault:
            self.faults[x, y] = FAULTS[type(fault)]
