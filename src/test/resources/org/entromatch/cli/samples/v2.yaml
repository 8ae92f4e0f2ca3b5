format_version: 2.0.0
model_files: {model: {language: sbml, location: features.xml}}
parameter_files: [v2-parameters.tsv]
observable_files: [v2-observables.tsv]
condition_files: [v2-conditions.tsv]
experiment_files: [v2-experiments.tsv]
measurement_files: [v2-measurements.tsv]
mapping_files: [v2-mapping.tsv]
extensions: {plots: {required: false}}
