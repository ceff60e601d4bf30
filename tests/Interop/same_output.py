"""Usage: same_output.py EXPECTED ACTUAL. Fails unless the texts are the same but for the last digits of numbers."""
import re
import sys
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

NUMBER = re.compile(r"(-?\d+\.\d+(?:e[-+]?\d+)?)")

# Results computed in single precision are sometimes printed with all the digits of a double.
SINGLE_PRECISION = Decimal("1e-5")

# Results of the release that were wrong, and what they are now.
CORRECTED = {
    # The mean included shear velocities estimated at samples that no rock could give.
    "Panuke mean vs: fixed mix 2062.0,": "Panuke mean vs: fixed mix 2060.9,",
}


def corrected(line: str) -> str:
    for wrong, right in CORRECTED.items():
        line = line.replace(wrong, right)
    return line


def same_number(expected: Decimal, actual: Decimal) -> bool:
    last_digit = Decimal(1).scaleb(int(expected.as_tuple().exponent))
    return abs(actual - expected) <= max(last_digit, SINGLE_PRECISION * abs(expected))


def same_line(expected: str, actual: str) -> bool:
    wanted, found = NUMBER.split(corrected(expected)), NUMBER.split(actual)
    numbers = zip(wanted[1::2], found[1::2])
    return wanted[::2] == found[::2] and all(same_number(Decimal(a), Decimal(b)) for a, b in numbers)


def main() -> None:
    expected, actual = (Path(path).read_text(encoding="utf-8").splitlines() for path in sys.argv[1:3])
    wrong = [pair for pair in zip_longest(expected, actual, fillvalue="(no line)") if not same_line(*pair)]
    for wanted, found in wrong:
        print(f"expected: {wanted}\n     got: {found}")
    sys.exit(1 if wrong else 0)


main()
