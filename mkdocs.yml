# The manual as a site: `mkdocs build`, or `mkdocs serve`. The pages are written for GitHub too.
site_name: dualrefl
site_description: Shaped dual-reflector antennas from the laws of geometrical optics, with proof
strict: true
# So that the site also opens straight from its folder.
use_directory_urls: false

nav:
  - Home: index.md
  - Guide:
      - Tutorial: guide/tutorial.md
      - guide/geometry.md
      - guide/synthesis.md
      - guide/offset.md
      - guide/freeform.md
      - A dish that exists: guide/retrofit.md
      - guide/analysis.md
      - guide/near-field.md
      - guide/blockage.md
      - guide/noise.md
      - guide/sidelobes.md
      - Offset analysis: guide/offset-analysis.md
      - guide/optimization.md
      - guide/sweeps.md
      - guide/as-built.md
      - guide/export.md
      - guide/edge-field.md
      - Correction: guide/correction.md
      - guide/efficiency.md
      - guide/lenses.md
      - Your own laws: guide/formulations.md
      - guide/gallery.md
      - The derived equations: guide/equations.md
      - guide/languages.md
      - Your own equations: guide/claims.md
  - Reference:
      - reference/design-files.md
      - Feed files: reference/feed-files.md
      - reference/results.md
      - reference/kernels.md
      - python.md
      - API reference: reference/api.md
      - reference/method.md
      - reference/performance.md
      - reference/upgrading.md
  - Galindo's report:
      - Overview: galindo/index.md
      - galindo/verification.md
      - The ledger: galindo/ledger.md
      - galindo/faults.md
      - Why the dish came out flat: galindo/y2-identity.md
      - galindo/exact-correction.md
      - galindo/reproduction.md
  - contributing.md

# The ledger links to these, however many parts they come to have.
not_in_nav: |
  /galindo/derivations/
  /galindo/verdicts/
exclude_docs: |
  /tools/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy]
extra_css: [style.css]

hooks: [docs/tools/mathml.py]

markdown_extensions:
  - tables
  - toc:
      permalink: true
      toc_depth: 3
      # GitHub's anchors.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
  # As on GitHub, a backslash escapes any punctuation.
  - pymdownx.escapeall
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        - name: math
          class: math
          format: !!python/name:pymdownx.superfences.fence_code_format
