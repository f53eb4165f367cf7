"""Usage: reverse_complement.py INPUT.fasta OUTPUT.fasta"""

import sys

BASES, PARTNERS = "ACGTRYKMBDHV", "TGCAYRMKVHDB"
COMPLEMENT = str.maketrans(BASES + BASES.lower(), PARTNERS + PARTNERS.lower())


def records(lines):
    header, parts = None, []
    for line in map(str.strip, lines):
        if line.startswith(">"):
            if header:
                yield header, "".join(parts)
            header, parts = line, []
        else:
            parts.append(line)
    if header:
        yield header, "".join(parts)


with open(sys.argv[1]) as source, open(sys.argv[2], "w") as target:
    for header, sequence in records(source):
        print(header, sequence.translate(COMPLEMENT)[::-1], sep="\n", file=target)
