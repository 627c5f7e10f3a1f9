# shellcheck shell=bash disable=SC2154,SC2034
# The environment of conda.yaml, which setup.sh builds in place of .venv where apt-get cannot give R.

# A conda environment that the user has made and activated. Nothing is ever installed into it.
conda_has_the_project() {
    [[ -n ${CONDA_PREFIX-} && -x $CONDA_PREFIX/bin/snakemake ]] &&
        "$CONDA_PREFIX/bin/python" -c 'import miseal, os, sys
sys.exit(not os.path.samefile(miseal.__path__[0], sys.argv[1]))' "$root/src/miseal" 2>/dev/null
}

# Under `--sdm conda` the jobs bring their own R.
jobs_use_conda() {
    local option='--(sdm|deployment|deployment-method|software-deployment-method)'
    [[ " $* " =~ \ (--use-conda|$option[=\ ]([a-z][a-z-]*\ )*conda)\  ]]
}

# `nodefaults` in conda.yaml would say this, but conda 26 asks for a channel of that name.
prefer_conda_forge() { export CONDA_CHANNELS=${CONDA_CHANNELS:-conda-forge} CONDA_CHANNEL_PRIORITY=strict; }

# The variables are for a program that only a shell function of its name can find.
find_conda() {
    local program
    for program in micromamba mamba conda "${MAMBA_EXE-}" "${CONDA_EXE-}"; do
        type -P "$program" && return
    done
    return 1
}

# R's scripts hold the environment's real path unquoted, so a link to it would not do.
conda_place() {
    if [[ $venv == "$root/.venv" ]]; then echo "$root/.conda-env"; else echo "${venv%/.venv}-conda"; fi
}

conda_state() { echo "$root $(cat "$root/envs/conda.yaml" "$root/pyproject.toml" | cksum)"; }
conda_is_ready() { [[ -d $1 ]] && stamps=$1/.set-up stamped conda "$1 $(conda_state)"; }

conda_is_needed() {
    ! r_is_ready && find_conda >/dev/null && ! has_spatstat &&
        ! { debian_may_supply_r && debian_permits; }
}

set_up_conda() {
    local program
    program=$(find_conda)
    say "building envs/conda.yaml with ${program##*/} in $1, for its R: some minutes, and 3 GB"
    rm -rf "$1"
    prefer_conda_forge
    # Not every version takes --yes.
    if CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
        "$program" env create --quiet --prefix "$1" --file "$root/envs/conda.yaml" &&
        CONDA_PREFIX=$1 bash "$root/envs/conda.post-deploy.sh"; then
        stamps=$1/.set-up stamp conda "$1 $(conda_state)"
    else
        rm -rf "$1"
        say "${program##*/} failed: see its message above. The next call tries again, unless MISEAL_NO_R=1."
    fi
}

# Puts the environment in the place of .venv if it is there, or is needed and can be built.
choose_conda() {
    local place
    place=$(conda_place)
    if ! conda_is_ready "$place"; then
        conda_is_needed || return 0
        (wait_for_other_set_up && { conda_is_ready "$place" || set_up_conda "$place"; }) >&2
        conda_is_ready "$place" || return 0
    fi
    venv=$place stamps=$place/.set-up
    # These may be left from another R, as a cluster's modules leave them.
    unset R_HOME R_LIBS R_LIBS_SITE R_LIBS_USER
}
