# Zensical's settings, which docs/make_site.py hands it as mkdocs.yml.
site_name: framespace
docs_dir: pages
validation:
  anchors: warn
theme:
  font: false  # which would be fetched from the network
  features: [content.code.copy, navigation.sections, navigation.footer]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
extra_css: [manual.css]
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
  - search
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
  - Guides:
      - mathematics.md
      - corner-frames.md
      - slices.md
      - random-frames.md
      - independent.md
      - whole-space.md
      - figures.md
      - paper.md
      - explorer.md
      - choosing.md
      - packings.md
      - structure.md
      - theorem.md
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
          - api/design.md
          - api/structure.md
          - api/subspaces.md
          - api/topology.md
          - api/figures.md
          - api/explorer.md
          - api/files.md
  - About:
      - performance.md
      - credits.md
      - architecture.md
