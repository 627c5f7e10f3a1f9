#!/usr/bin/env bash
# Builds .venv and finds or installs R, or else builds a conda environment with both.
# ./run sources this file; run it to check everything anew.
# Its arguments are extras to install as well: `envs/setup.sh leader browser`.
# A step writes its stamp last, so the next call finishes what an interruption left.
#   PYTHON=PATH      the interpreter to build .venv from
#   MISEAL_NO_R=1    leave R out
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)
venv=$root/.venv
stamps=$venv/.set-up
# shellcheck source=envs/debian.sh
source "$root/envs/debian.sh"
# shellcheck source=envs/r.sh
source "$root/envs/r.sh"
# shellcheck source=envs/conda.sh
source "$root/envs/conda.sh"
# shellcheck source=envs/extras.sh
source "$root/envs/extras.sh"

say() { printf 'set-up: %s\n' "$@" >&2; }
fail() { say "$@" && exit 1; }
stamped() { [[ -f $stamps/$1 && $(<"$stamps/$1") == "$2" ]]; }
stamp() { mkdir -p "$stamps" && printf '%s\n' "$2" >"$stamps/$1"; }
pip() { "$venv/bin/python" -m pip --disable-pip-version-check "$@"; }

# Takes the arguments of ./run.
set_up() {
    if jobs_use_conda "$@"; then
        local MISEAL_NO_R=1
        prefer_conda_forge
    fi
    # shellcheck disable=SC2046
    set_up_with $(extras_asked_for "$@")
}

set_up_with() {
    if conda_has_the_project; then
        prefix=$CONDA_PREFIX
        return
    fi
    is_plain "$root" || reach_venv_by_a_link
    choose_conda
    prefix=$venv
    { conda_is_ready "$venv" || { python_is_ready && r_is_ready; }; } && extras_are_ready "$@" && return
    # Standard output stays free for snakemake, as in `./run --dag | dot`.
    (
        wait_for_other_set_up
        if ! conda_is_ready "$venv"; then
            python_is_ready || set_up_python
            r_is_ready || set_up_r
        fi
        for extra; do "set_up_$extra"; done
    ) >&2
}

activate() {
    export PATH=$prefix/bin:$PATH
    [[ ! -f $prefix/pyvenv.cfg ]] || export VIRTUAL_ENV=$venv
    unset PYTHONHOME
}

is_plain() { [[ $1 != *[^[:alnum:]/._+@-]* ]]; }

# Snakemake puts Python's path into shell commands unquoted, so it must hold no space or the like.
reach_venv_by_a_link() {
    local links=${XDG_CACHE_HOME:-${HOME-}/.cache}/miseal link
    if ! is_plain "$links" || ! mkdir -p "$links" 2>/dev/null; then
        links=/tmp/miseal-$UID
        [[ -d $links ]] || mkdir -m 700 "$links"
        [[ -O $links ]] || fail "$links is not yours. Set XDG_CACHE_HOME to a folder without spaces."
    fi
    link=$(cksum <<<"$root")
    link=$links/checkout-${link%% *}
    [[ $link -ef $root ]] || ln -sfn "$root" "$link"
    venv=$link/.venv
}

wait_for_other_set_up() {
    command -v flock >/dev/null || return 0
    exec 9<"$root/envs/setup.sh"
    flock -n -E 75 9 2>/dev/null && return
    [[ $? == 75 ]] || return 0 # Some cluster file systems have no locks.
    say "waiting for another set-up of this folder to end"
    flock 9
}

requirements_state() { cat "$root/envs/requirements.txt" "$root/pyproject.toml" | cksum; }

python_is_ready() {
    [[ -x $venv/bin/python ]] && stamped place "$venv" && stamped python "$(requirements_state)"
}

set_up_python() {
    local state
    state=$(requirements_state)
    # A virtual environment that was moved or copied still points at its old place.
    if [[ -f $stamps/place ]] && ! stamped place "$venv" || ! pip --version >/dev/null 2>&1; then
        create_venv
    fi
    stamp place "$venv"
    rm -f "$stamps/python"
    forget_half_installed_packages
    say "installing the packages of envs/requirements.txt into .venv"
    install_requirements || { add_compiler && install_requirements; } ||
        fail "the Python packages could not be installed: see pip's message above." \
            "Check the network and that a C compiler is there, then call ./run again."
    # pip compiles only what it copies, and a job may have no right to write into the checkout.
    "$venv/bin/python" -m compileall -q "$root/src" || true
    stamp python "$state"
}

# pip writes INSTALLER last; without it, a package is half there but would pass for whole.
forget_half_installed_packages() {
    local record
    for record in "$venv"/lib/python*/site-packages/*.dist-info; do
        [[ -e $record/INSTALLER ]] || rm -rf "$record"
    done
}

install_requirements() {
    (cd "$root" && pip install --quiet --requirement envs/requirements.txt &&
        pip install --quiet --no-build-isolation --editable '.[workflow,dev]')
}

# Succeeds only if it installed something, so that another try is worth while.
add_compiler() {
    [[ -n $(debian_missing gcc libc6-dev python3-dev) ]] && debian_install gcc libc6-dev python3-dev
}

create_venv() {
    local python
    python=$(find_python) || { debian_install python3 python3-venv && python=$(find_python); } ||
        fail "Python 3.11 or newer, with its venv module, is needed." \
            "Install it (Debian: apt-get install python3-venv), or name one: PYTHON=PATH ./run"
    say "creating .venv with $python"
    "$python" -m venv --clear "$venv" || fail "$venv could not be created: see the message above."
}

find_python() {
    # The requirements were pinned under 3.11, so that comes first.
    local candidates=(python3.11 python3.12 python3.13 python3 python) candidate
    [[ -z ${PYTHON-} ]] || candidates=("$PYTHON")
    for candidate in "${candidates[@]}"; do
        # An activated .venv is about to be cleared, so ask for the interpreter behind it.
        "$candidate" -c 'import ensurepip, os, sys, venv
assert sys.version_info >= (3, 11)
print(os.path.realpath(sys.executable))' 2>/dev/null && return
    done
    return 1
}

if [[ ${BASH_SOURCE[0]} == "$0" ]]; then
    for extra; do
        [[ " ${EXTRAS[*]} " == *" $extra "* ]] || fail "there is no extra $extra. Choose from: ${EXTRAS[*]}."
    done
    for step in python r no-r no-browser "$@"; do rm -f "$stamps/$step"; done
    set_up_with "$@"
    [[ $prefix == "$venv" || $# == 0 ]] ||
        fail "nothing is installed into a conda environment from here. Run: pip install -e '.[$(IFS=, && echo "$*")]'"
fi
