# Publishes the course from your fork. In its settings, set the source of Pages to "GitHub Actions". Then start this
# workflow from the Actions tab. This file fits GitHub's schema, but it has not been run there.
name: Publish the course

on:
  workflow_dispatch:
    inputs:
      solutions:
        description: Include the worked solutions
        type: boolean
        default: true

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      # Without the Facebook graph, lesson 04 uses a stand-in and says so.
      - run: make .venv/ready PYTHON=python && .venv/bin/gi-lab data --download
        continue-on-error: true
      - run: make site PYTHON=python ARGS="${{ !inputs.solutions && '--no-solutions' || '' }}"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
