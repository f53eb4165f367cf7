name: count_reads
owner: examples
description: Count the reads and bases in a FASTQ file
long_description: The smallest example, with one tool, no macros and nothing but awk.
license: MIT
categories:
  - Fastq Manipulation
