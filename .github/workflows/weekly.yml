# New releases of the dependencies are what break a course. This file stands apart, because GitHub
# switches off a workflow with a schedule after 60 days without activity, and CI must stay on.
name: Weekly

on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  ci:
    uses: ./.github/workflows/ci.yml
