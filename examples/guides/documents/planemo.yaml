title: Planemo
description: Checks and tests a tool on your own machine.
links:
  - label: Read the manual
    url: https://planemo.readthedocs.io/
categories:
  references: 2
