# The .deb. packaging/dist runs nfpm on this in the folder that it has staged.
name: layq
version: ${LAYQ_VERSION}
arch: ${LAYQ_ARCH}
section: electronics
priority: optional
maintainer: The layq maintainers
homepage: https://github.com/layq/layq
description: |
  region queries and design-rule checks on chip layouts
  layq reads GDSII and OASIS, finds the shapes in a window, checks design rules,
  compares and draws layouts, and serves a viewer.
recommends:
  - ruby (>= 1:3.1)
contents:
  - { src: layq, dst: /usr/bin/layq }
  - { src: layq.1.gz, dst: /usr/share/man/man1/layq.1.gz }
  - { src: completions/layq.bash, dst: /usr/share/bash-completion/completions/layq }
  - { src: completions/_layq, dst: /usr/share/zsh/vendor-completions/_layq }
  - { src: completions/layq.fish, dst: /usr/share/fish/vendor_completions.d/layq.fish }
  - { src: docs, dst: /usr/share/doc/layq, type: tree }
