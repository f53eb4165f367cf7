title: The tool format
description: Every element that a tool's XML can hold.
links:
  - label: Look up an element
    url: https://docs.galaxyproject.org/en/latest/dev/schema.html
categories:
  references: 1
