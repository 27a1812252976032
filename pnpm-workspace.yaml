packages:
  - packages/*
  - apps/*
allowBuilds:
  esbuild: false
  koffi: false
