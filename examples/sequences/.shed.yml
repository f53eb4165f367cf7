owner: examples
description: Small tools for FASTA files
long_description: Example tools that need nothing but awk and Python.
license: MIT
categories:
  - Sequence Analysis
  - Fasta Manipulation
auto_tool_repositories:
  name_template: '{{ tool_id }}'
  description_template: '{{ tool_name }} {{ description }}'
suite:
  name: suite_sequences
  description: Count, measure and reverse-complement sequences
  include_repositories:
    - owner: examples
      name: count_reads
