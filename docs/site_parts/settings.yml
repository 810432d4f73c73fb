# Zensical's settings, which docs/make_site.py hands it as mkdocs.yml.
site_name: framespace
docs_dir: pages
validation:
  anchors: warn
theme:
  font: false  # which would be fetched from the network
  features: [content.code.copy, navigation.sections, navigation.footer]
  palette:  # The first follows the system. Without it, the theme would keep what it saw at the first visit.
    - media: "(prefers-color-scheme)"
      toggle: { icon: lucide/sun-moon, name: Switch to light }
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: { icon: lucide/sun, name: Switch to dark }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: { icon: lucide/moon, name: Follow the system }
extra_css: [manual.css]
extra_javascript: [search-button.js]
extra:
  homepage: index.html  # the logo's link, which must name a file to work from disk
  polyfills: [iframe-worker.js]
markdown_extensions:
  - attr_list
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }
plugins:
  - offline  # so that the site opens and searches from disk
  # A result must have every word of a query. What counts as a separator is dropped from the pages and the queries
  # alike, so the three lines after the first drop the s of a plural, small words, and verbs that name no topic.
  - search:
      separator: "[\\s\\-_,:;!?=\\[\\]()\\\\\"`/]+|\\.(?!\\d)\
        |(?<=[a-z]{2}[a-rt-z])s\\b\
        |\\b(?:[Aa]n?|[Tt]he|[Hh]ow|[Ww]hat|I|i|do|can|if|whether|is|are|to|of|in|on|for|from|with|into|as|and|that|my|some|all|using)\\b\
        |\\b(?:[Gg]enerat|[Cc]reat|[Cc]alculat|[Cc]omput|[Pp]roduc|[Mm]ak)(?:es?|ing)\\b|\\b(?:[Gg]et|[Gg]etting|[Oo]btain|[Ff]ind|[Ff]inding)\\b"
  - mkdocstrings:
      handlers:
        python:
          paths: [source]
          options:
            docstring_style: numpy
            docstring_options: { warn_missing_types: false }
            docstring_section_style: list
            filters: public
            heading_level: 2
            inherited_members: true
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_overloads: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
nav:
  - Start:
      - index.md
      - installing.md
      - lesson.md
      - how.md
      - recipes.md
  - Corner frames:
      - corner-frames.md
      - mathematics.md
      - slices.md
  - Random frames:
      - random-frames.md
      - independent.md
  - Plots:
      - figures.md
      - explorer.md
      - whole-space.md
      - paper.md
  - Searching:
      - packings.md
      - choosing.md
      - structure.md
      - theorem.md
  - Further topics:
      - subspaces.md
      - completing.md
      - topology.md
  - Reference:
      - command.md
      - flags.md
      - files.md
      - glossary.md
      - API:
          - Overview: api.md
          - api/eigensteps.md
          - api/construction.md
          - api/sampling.md
          - api/figures.md
          - api/explorer.md
          - api/design.md
          - api/structure.md
          - api/subspaces.md
          - api/topology.md
          - api/files.md
  - About:
      - performance.md
      - credits.md
      - architecture.md
