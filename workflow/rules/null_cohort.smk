# All-random prints, beside the cohort's statistics.
