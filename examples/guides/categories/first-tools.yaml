category: first-tools
title: Tools to try
description: Small, quick, and without reference data.
installables:
  examples/gc_content: 1
  examples/count_reads: 2
