category: references
title: Keep these at hand
