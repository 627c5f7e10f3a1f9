# The manual's tables of results, by the names in its markers. fill_tables.py explains the keys.

regression:
  from: comparison_annotated
  run: nist-minex
  show: [here, lower, upper]
  basis: false
  rows:
    Minutiae per patch: {quantity: minutiae_per_patch}
    Slope: {quantity: regression_slope}
    Intercept: {quantity: regression_intercept}
    The intercept is above 0: {quantity: intercept_is_positive, as: yes/no}
    Share random: {quantity: random_share}
  columns:
    Paper (reference): {show: stated}
    nist-minex: {}
    Verdict: {show: verdict}
    All-random: {show: [control, control_lower, control_upper]}
    With LEADER: {run: nist-minex-leader, show: here}
    paper-cohort: {run: paper-cohort}
    Its verdict: {run: paper-cohort, show: verdict}

regression gap:
  from: regression_gap
  run: nist-minex
  rows:
    First impressions, patches 90% in the window: {case: extracted}
    with NBIS's minutiae: {case: NBIS's minutiae}
    with those of our minutiae that NBIS also finds: {case: ours that NBIS also finds}
    with patches half in the window: {case: patches half in the window}
    with all patches that touch the window: {case: patches that touch the window}
    Synthetic fingers, extracted minutiae: {case: "synthetic, extracted"}
    the true ones: {case: "synthetic, true"}
    The authors' example, extracted minutiae: {case: "authors' example, extracted"}
    their marks: {case: "authors' example, marked"}
    All-random, at the paper's density: {case: all-random*}
  columns:
    Minutiae per patch: {show: mean_count}
    Intercept: {show: [intercept, intercept_lower, intercept_upper]}
    Slope: {show: slope}
    Share random: {show: random_share}

inhibition:
  from: comparison_annotated
  run: nist-minex
  show: [here, lower, upper]
  basis: false
  rows:
    Ridge spacing h: {quantity: hard_core, as: .1f}
    Strong inhibition ends at: {quantity: strong_inhibition_range, as: .0f}
    Moderate inhibition ends at: {quantity: moderate_inhibition_range, as: .0f}
    Share of pairs within R: {quantity: share_of_pairs_within_r, as: .3f}
  columns:
    Paper (reference): {show: stated}
    nist-minex: {}
    Verdict: {show: verdict}
    All-random: {show: [control, control_lower, control_upper]}
    With LEADER: {run: nist-minex-leader, show: here}
    paper-cohort: {run: paper-cohort}
    Its verdict: {run: paper-cohort, show: verdict}

pair correlation:
  from: pair_correlation_summary
  run: nist-minex
  prints: cohort
  curve: observed
  corner: Adjusted by
  rows:
    "mu + lambda_0: nist-minex": {adjusted_by: mu}
    with LEADER: {adjusted_by: mu, run: nist-minex-leader}
    paper-cohort: {adjusted_by: mu, run: paper-cohort}
    "null: all-random prints": {adjusted_by: mu, prints: all-random}
    "null: uniform points": {adjusted_by: mu, curve: uniform}
    "a kernel estimate: nist-minex": {adjusted_by: kernel}
    the same on paper-cohort: {adjusted_by: kernel, run: paper-cohort}
    "its null: all-random prints": {adjusted_by: kernel, prints: all-random}
    "its null: uniform points": {adjusted_by: kernel, curve: uniform}
  columns:
    g(5): {quantity: g at 5, show: value}
    g(10): {quantity: g at 10, show: value}
    g(15): {quantity: g at 15, show: value}
    g(40): {quantity: g at 40, show: value}
    Mean, 15 to 35: {quantity: mean g*}

pair directions:
  from: pair_correlation_gap
  run: nist-minex
  every: case
  columns:
    Mean g, 15 to 35: {}
    From pairs that point the same way: {show: same}
    From opposite pairs: {show: opposite}

fitted model:
  from: comparison_annotated
  run: nist-minex
  show: [here, lower, upper]
  basis: false
  rows:
    beta: {quantity: beta}
    gamma: {quantity: gamma}
    The fitted curve is mostly in the band: {quantity: fitted_curve_mostly_within_band, as: yes/no}
    Close pairs with dependent labels: {quantity: fisher_rejection_share}
    Median correlation of the labels, over all close pairs: {quantity: matthews_correlation, as: .3f}
  columns:
    Paper (reference): {show: stated}
    nist-minex: {}
    Verdict: {show: verdict}
    All-random: {show: [control, control_lower, control_upper]}
    With LEADER: {run: nist-minex-leader, show: here}
    paper-cohort: {run: paper-cohort}
    Its verdict: {run: paper-cohort, show: verdict}

distances in the band:
  from: pair_correlation_summary
  prints: cohort
  adjusted_by: mu
  show: value
  as: .0%
  basis: false
  corner: Distances in the band
  rows:
    Fitted model, up to R: {curve: fitted, quantity: "*up to R"}
    Poisson line, up to R: {curve: poisson, quantity: "*up to R"}
    Fitted model, up to 80 pixels: {curve: fitted, quantity: "*all distances"}
    Poisson line, up to 80 pixels: {curve: poisson, quantity: "*all distances"}
  columns:
    nist-minex: {run: nist-minex}
    "nist-minex, LEADER": {run: nist-minex-leader}
    paper-cohort: {run: paper-cohort}

simulation:
  from: comparison_annotated
  run: nist-minex
  show: [here, lower, upper]
  basis: false
  corner: Share of patterns
  rows:
    beta overestimated: {quantity: beta_overestimated}
    gamma overestimated: {quantity: gamma_overestimated}
  columns:
    Paper (reference): {show: stated}
    nist-minex: {}
    Verdict: {show: verdict}
    paper-cohort: {run: paper-cohort}
    Its verdict: {run: paper-cohort, show: verdict}

twin test:
  from: comparison_annotated
  run: nist-minex
  show: [here, lower, upper]
  as: .3f
  basis: false
  rows:
    Share of draws that gain: {quantity: twin_share_positive}
    Mean relative gain: {quantity: twin_relative_gain}
  columns:
    Paper (reference): {show: stated}
    nist-minex look-alikes: {}
    With shuffled labels: {show: [control, control_lower, control_upper]}

smoothing:
  from: studies/smoothing_sweep
  run: nist-minex
  group: cohort
  estimator: local
  kernel: flat
  corner: Prints
  rows:
    nist-minex: {run: nist-minex}
    With LEADER: {run: nist-minex-leader}
    paper-cohort: {run: paper-cohort}
    All-random: {group: negative}
    All-necessary: {group: positive}
  columns:
    Intercept: {quantity: intercept}
    Slope: {quantity: slope}
    Share random: {quantity: posterior_share_none}
    at Gaussian 8: {quantity: posterior_share_none, kernel: gaussian, smoothing: 8, show: value}
    at Gaussian 50: {quantity: posterior_share_none, kernel: gaussian, smoothing: 50, show: value}
    Slope with `leave_out`: {quantity: slope, estimator: leave_out}

shares by method:
  from: study_cohort
  run: nist-minex
  as: .0%
  corner: Share random, estimated by
  rows:
    the paper's model: {quantity: "*prior paper"}
    the same without its label prior: {quantity: "*prior none"}
    the signed model: {quantity: "*pooled"}
  columns:
    nist-minex: {group: cohort}
    All-random: {group: all-random prints}

twins:
  from: study_twins
  run: nist-minex
  measure: ratio of means
  as: .1%
  corner: Pairs of
  rows:
    synthetic twins: {kind: synthetic twins}
    unrelated synthetic prints: {kind: unrelated synthetic}
    "difference: twins less unrelated": {kind: synthetic twins minus*}
    nist-minex look-alikes: {kind: look-alikes}
    unrelated fingers: {kind: unrelated fingers}
    "difference: look-alikes less unrelated": {kind: look-alikes minus*}
    one finger twice: {kind: same finger}
  columns:
    Mean relative gain: {measure: relative gain, show: value}
    with shuffled labels: {measure: "relative gain, shuffled labels", show: value}
    Gain of the mean score: {}
    the same, shuffled: {measure: "ratio of means, shuffled labels", show: value}
    Label prior `none`: {show: [value_prior_none, lower_prior_none, upper_prior_none]}
    "`none`, with LEADER": {run: nist-minex-leader, show: [value_prior_none, lower_prior_none, upper_prior_none]}
    Signed model: {show: [value_signed, lower_signed, upper_signed]}

repeatability:
  from: study_repeatability
  label_prior: none
  corner: Between impressions, label prior `none`
  rows:
    Correlation of `p_necessary`: {measure: correlation, quantity: same minutia}
    with partners shuffled: {measure: correlation, quantity: shuffled partners*}
    Correlation of `p_forced`, the signed model's: {measure: correlation, quantity: same minutia, label_prior: signed}
    Correlation of mu: {measure: correlation, quantity: mu at*, label_prior: null}
    Found again, of those called random: {measure: share found again, quantity: called random}
    of those called necessary: {measure: share found again, quantity: called necessary}
    by chance: {measure: share found again, quantity: misplaced*, label_prior: null}
  columns:
    nist-minex: {run: nist-minex}
    With LEADER: {run: nist-minex-leader, show: value}

close non-matches:
  from: study_close_non_matches
  run: nist-minex-all
  probes: pieces from anywhere
  label: p_chance
  within: compactness
  as: .1f
  corner: Probes ranked by
  rows:
    "`p_chance`": {}
    "`p_chance`, at equal distance to core and delta": {within: core and delta}
    "`p_chance`, at equal parallelism": {within: parallelism}
    Parallelism: {label: parallelism}
    "Parallelism, at equal `p_chance`": {label: parallelism, within: p_chance}
    "`p_forced`": {label: p_forced}
    "`p_necessary`": {label: p_necessary}
    "Control: shuffled `p_chance`": {label: shuffled*}
    "Control: `p_chance` on all-random prints": {probes: pieces of all-random prints}
    "`fcj2020`: `p_chance`": {run: fcj2020}
    "`fcj2020`: `p_chance`, at equal parallelism": {run: fcj2020, within: parallelism}
    "`fcj2020`: parallelism": {run: fcj2020, label: parallelism}
  columns:
    MCC: {system: MCC}
    Bozorth3: {system: Bozorth3}
    Our ratio: {system: ratio}

coincidence:
  from: study_coincidence
  label: p_forced
  quantity: share that coincide
  rows:
    Forced minutiae that the look-alike has too: {minutiae: forced, as: .0%}
    Characteristic ones: {minutiae: characteristic, as: .0%}
    Forced over characteristic: {minutiae: forced over*}
    The same, by the paper's labels: {minutiae: forced over*, label: p_necessary}
    "Control: the same, by shuffled labels": {minutiae: forced over*, label: shuffled*}
    What a forced pair adds to `log10_lr`: {quantity: log10*, minutiae: forced}
    What a characteristic pair adds: {quantity: log10*, minutiae: characteristic}
    Their difference: {quantity: log10*, minutiae: characteristic less*}
    "Control: that difference, by shuffled labels": {quantity: log10*, minutiae: characteristic less*, label: shuffled*}
  columns:
    "`nist-minex-all`": {run: nist-minex-all}
    "`fcj2020`": {run: fcj2020}

systems:
  from: study_ablation
  run: nist-minex-all
  probes: pieces from anywhere
  measure: mates missed
  show: value
  as: .1%
  corner: Mates missed at 1 false match in 1,000
  rows:
    Pieces from anywhere: {}
    Pieces chosen with the mate: {probes: pieces chosen*}
    "`fcj2020`: pieces from anywhere": {run: fcj2020}
    "`fcj2020`: pieces chosen with the mate": {run: fcj2020, probes: pieces chosen*}
  columns:
    MCC: {system: MCC}
    Bozorth3: {system: Bozorth3}
    Our ratio: {system: ratio}
    Ours, with references as templates: {system: "ratio, references as templates"}

validation:
  from: study_weight
  run: nist-minex-all
  by: probes
  show: value
  rows:
    Pieces from anywhere: {group: pieces from anywhere}
    "of 5 or 6 minutiae": {by: minutiae, group: 5 to 6}
    against the upper half of each reference: {by: references, group: upper halves}
    against templates: {by: references, group: templates}
    "with `--max-turn 30 --no-mirror`": {by: references, group: turns within*}
    against look-alikes: {by: non-mates, group: look-alikes}
    against the person's other fingers: {by: non-mates, group: the person*}
    Pieces chosen with the mate: {group: pieces chosen*}
    "`fcj2020`: pieces from anywhere": {run: fcj2020, group: pieces from anywhere}
    "`fcj2020`: against upper halves": {run: fcj2020, by: references, group: upper halves}
  columns:
    Cllr: {measure: Cllr, show: [value, lower, upper]}
    Cllr-min: {measure: Cllr-min}
    Mean of 1 / ratio among mates: {measure: Mean of*}
    Mates at -1 or less: {measure: mates at*, as: .1%}
    Non-mates at 2 or more: {measure: non-mates at 2*, as: .2%}

whole prints:
  from: study_weight
  run: nist-minex-all
  by: quality of whole prints
  show: value
  as: .1%
  corner: The worse print's quality
  rows:
    All: {by: probes, group: whole prints}
    Poor: {group: poor}
    Fair: {group: fair}
    Good: {group: good}
    Very good: {group: verygood}
    Excellent: {group: excellent}
    "`fcj2020`: all": {run: fcj2020, by: probes, group: whole prints}
  columns:
    Mated pairs: {measure: Cllr, show: mates, as: .0f}
    Equal error rate: {measure: Equal*}
    Cllr: {measure: Cllr, as: .2f}
    Mates at -1 or less: {measure: mates at*}
    Non-mates at -1 or less: {measure: non-mates at -1*, as: .0%}

fit:
  from: study_distance
  rows:
    Envelope test of the cohort, p: {from: study_fit, quantity: p-value of*, as: .3f}
    Share of fingers rejected at 5%: {from: study_fit, quantity: "share of prints*one a finger"}
    Best R / h, on a grid from 1.5 to 7: {quantity: "*bootstrap*", as: .1f}
    "ln Bayes factor for random minutiae, per finger": {quantity: "ln Bayes factor a finger, configured*", as: .1f}
    Prints left out because their Bayes factor is infinite: {quantity: prints with an infinite*, as: .0f}
  columns:
    nist-minex: {run: nist-minex}
    All-random: {run: nist-minex, show: [control, control_lower, control_upper]}
    With LEADER: {run: nist-minex-leader}
    paper-cohort: {run: paper-cohort}

calibration:
  from: study_calibration
  run: nist-minex
  rows:
    90% interval holds beta: {quantity: "*covers beta"}
    90% interval holds gamma: {quantity: "*covers gamma"}
    90% interval holds lambda: {quantity: "*covers lambda"}
    Random minutiae found, less the true number: {quantity: "*found less true", as: .1f}
    Brier score: {quantity: Brier score, as: .3f}
  columns:
    Label prior `paper`: {label_prior: paper}
    Label prior `none`: {label_prior: none}

recovery:
  from: study_recovery
  run: nist-minex
  corner: True share random
  show: value
  rows:
    Fan, sparse: {flow: fan, density: 0.0003}
    Fan, dense: {flow: fan, density: 0.0005}
    Loop, sparse: {flow: loop, density: 0.0003}
    Loop, dense: {flow: loop, density: 0.0005}
    Whorl, sparse: {flow: whorl, density: 0.0003}
    Whorl, dense: {flow: whorl, density: 0.0005}
    "The paper's model, dense fans": {flow: fan, density: 0.0005, show: paper_value}
  columns:
    "0": {share: 0}
    "0.25": {share: 0.25}
    "0.5": {share: 0.5}
    "0.75": {share: 0.75}
    "1": {share: 1}

real shares:
  from: study_cohort
  run: nist-minex
  group: cohort
  basis: false
  rows:
    Share random, signed model: {quantity: "*pooled"}
    "by the paper's model, label prior `none`": {quantity: "*prior none"}
    Pairs at 15 to 35 px that point opposite ways: {from: study_signs, distance: 15 to 35 px}
    with directions flipped at random: {from: study_signs, distance: 15 to 35 px, show: "{flipped_lower:.2f} to {flipped_upper:.2f}"}
  columns:
    nist-minex: {}
    All-random: {group: all-random prints}
    With LEADER: {run: nist-minex-leader, show: value}
    paper-cohort: {run: paper-cohort}

chance:
  from: study_chance
  measure: AUC
  corner: AUC
  basis: false
  rows:
    "`p_chance`": {quantity: p_chance, as: .3f}
    without the image: {quantity: "*without the image", as: .3f, show: value}
    shuffled within prints: {quantity: "*shuffled*", as: .3f, show: value}
    "`p_forced`": {quantity: p_forced, as: .3f, show: value}
    "AUC of `p_chance` less AUC of `p_necessary`": {measure: AUC of p_chance minus, quantity: "*paper", as: .3f}
  columns:
    nist-minex: {run: nist-minex}
    With LEADER: {run: nist-minex-leader}
    paper-cohort: {run: paper-cohort}
    fvc2002-db3b: {run: fvc2002-db3b}
    fvc2004-db3b: {run: fvc2004-db3b}

chance calibration:
  from: study_chance
  measure: seen minus said
  show: value
  basis: false
  rows:
    nist-minex-all: {run: nist-minex-all}
    paper-cohort: {run: paper-cohort}
    fvc2002-db3b: {run: fvc2002-db3b}
    fvc2004-db3b: {run: fvc2004-db3b}
  columns:
    Lowest: {quantity: fifth 1}
    "2": {quantity: fifth 2}
    "3": {quantity: fifth 3}
    "4": {quantity: fifth 4}
    Highest: {quantity: fifth 5, show: [value, lower, upper]}
    "Highest, with another flow": {quantity: "*flow differs"}

evenness:
  from: study_evenness
  run: nist-minex-all
  group: cohort
  measure: rate over an even one
  basis: false
  rows:
    Share random: {measure: share random, show: value}
    "Random minutiae, divided by the number under an even spread: nist-minex-all": {}
    "Control: minutiae simulated evenly on the same flows": {group: "even, on*", show: value}
    "Control: synthetic prints": {group: even synthetic prints}
  columns:
    Within 3 ridges: {zone: at the core}
    Above: {zone: above}
    Below: {zone: below}

# Values within prose.
missed-ratio: {run: nist-minex-all, from: study_ablation, probes: "*anywhere", measure: mates missed, system: ratio, show: value, as: .0%}
missed-mcc: {run: nist-minex-all, from: study_ablation, probes: "*anywhere", measure: mates missed, system: MCC, show: value, as: .0%}
missed-bozorth: {run: nist-minex-all, from: study_ablation, probes: "*anywhere", measure: mates missed, system: Bozorth3, show: value, as: .0%}
missed-small: {run: nist-minex-all, from: study_ridges, probes: discs of 80 px, system: with ridges, measure: Mates missed*, show: value, as: .0%}
missed-large: {run: nist-minex-all, from: study_ridges, probes: discs of 140 px, system: with ridges, measure: Mates missed*, show: value, as: .0%}
whole-eer: {run: nist-minex-all, from: study_weight, by: probes, group: whole prints, measure: Equal*, show: value, as: .1%}
coincide-times: {run: nist-minex-all, from: study_coincidence, quantity: share*, label: p_forced, minutiae: forced over*, as: .1f}
fairness-flow: {run: nist-minex-all, from: study_ablation, probes: "*anywhere", measure: top fifth*, system: ratio, as: .1f}
fairness-uniform: {run: nist-minex-all, from: study_ablation, probes: "*anywhere", measure: top fifth*, system: "ratio, uniform null", as: .1f}
share-real: {run: nist-minex, from: study_cohort, group: cohort, quantity: "*pooled", as: .0%}
share-control: {run: nist-minex, from: study_cohort, group: all-random prints, quantity: "*pooled", show: value, as: .0%}
share-regression: {run: nist-minex, from: comparison_annotated, quantity: random_share, show: here, as: .0%}
share-regression-control: {run: nist-minex, from: comparison_annotated, quantity: random_share, show: control, as: .0%}
slope: {run: nist-minex, from: comparison_annotated, quantity: regression_slope, show: here}
thesis: {run: nist-minex-all, from: study_close_non_matches, verdict: The*, show: verdict}
unaligned: {run: nist-minex-all, from: study_close_non_matches, quantity: pairs that could*, as: .0f}
flow-misses: {run: nist-minex-all, from: study_ablation, probes: "*anywhere", measure: mates missed, system: flow*, as: .1%}
weighted-mcc: {run: nist-minex-all, from: study_matching, impostors: partial*, measure: equal*, matcher: weighted minus*, labels: chance, as: .1%}
core-gain: {run: nist-minex-all, from: study_evenness, group: cohort, measure: gain*, zone: at cores*, show: value}
level-cohorts: {run: nist-minex, from: study_fit, quantity: "level: share of cohorts*", as: .0%}
power-prints: {run: nist-minex, from: study_fit, quantity: "power*prints*", show: value, as: .0%}
power-cohorts: {run: nist-minex, from: study_fit, quantity: "power*cohorts*", as: .0%}
found-2h: {run: nist-minex, from: study_distance, quantity: "simulated R = 2h: pooled*", show: value, as: .1f}
found-3h: {run: nist-minex, from: study_distance, quantity: "simulated R = 3h: pooled*", show: value, as: .1f}
found-5h: {run: nist-minex, from: study_distance, quantity: "simulated R = 5h: pooled*", show: value, as: .1f}
