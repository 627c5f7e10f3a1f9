# Examples of variants: ./run variants --configfile workflow/variants.yaml
# Each has a name, and the settings in which it differs from the rest of the configuration.
variants:
  unchanged: {}
  wider_kernel:
    smoothing: 25
  no_label_prior:
    label_prior: none
