format_version: 1
parameter_file: v1-parameters.tsv
problems:
- sbml_files: [features.xml]
  observable_files: [v1-observables.tsv]
  condition_files:
  - v1-conditions.tsv
  measurement_files: [v1-measurements.tsv]
