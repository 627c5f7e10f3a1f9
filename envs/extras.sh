# shellcheck shell=bash disable=SC2154
# What setup.sh installs only when it is needed: each extra has envs/requirements-<extra>.txt.
#   leader    the second extractor
#   browser   Playwright, Jupyter, Chromium and Firefox, for the tests of the viewer
#   nbis      NIST's extractor and matcher, as peers in tests and benchmarks

readonly EXTRAS=(leader browser nbis)
# tests/viewer/conftest.py has these names too.
readonly BROWSERS=(chromium chromium-browser google-chrome) FIREFOXES=(firefox-esr firefox)

# The extras that these arguments of ./run call for.
extras_asked_for() {
    if [[ ${1-} == test ]]; then
        echo browser
    elif [[ $(chosen_extractor "$@") == leader ]] || a_variant_uses_leader "$@"; then
        echo leader
    fi
}

# The target variants needs every extractor that is named, and not just the last.
a_variant_uses_leader() {
    [[ " $* " == *" variants "* ]] || return 1
    local argument line pattern="^[^#]*extractor[\"']?[[:space:]]*:[[:space:]\"']*leader"
    for argument in "$root/config.yaml" "$@"; do
        [[ ! $argument =~ $pattern ]] || return 0
        argument=${argument#--configfile*=}
        [[ -f $argument && -r $argument ]] || continue
        while IFS= read -r line || [[ -n $line ]]; do
            [[ ! $line =~ $pattern ]] || return 0
        done <"$argument"
    done
    return 1
}

# As in Snakemake, --config wins over the files, and a later file over an earlier one.
chosen_extractor() {
    local argument option='' typed='' files=("$root/config.yaml")
    for argument; do
        case $argument in
        --config=* | --configfile=* | --configfiles=*) option=${argument%%=*} argument=${argument#*=} ;;
        -*) option=$argument && continue ;;
        esac
        case $option in
        --configfile | --configfiles) files+=("$argument") ;;
        --config | -C) [[ $argument != extractor=* ]] || typed=${argument#*=} ;;
        esac
    done
    if [[ -n $typed ]]; then echo "${typed//[\"\']/}"; else extractor_in "${files[@]}"; fi
}

# Reads YAML and JSON alike, since Python may not be there yet.
extractor_in() {
    local file line found='' setting="(^|[^[:alnum:]_])extractor[\"']?[[:space:]]*:[[:space:]\"']*([[:alpha:]]*)"
    for file; do
        [[ -f $file && -r $file ]] || continue
        while IFS= read -r line || [[ -n $line ]]; do
            [[ ! ${line%%#*} =~ $setting ]] || found=${BASH_REMATCH[2]}
        done <"$file"
    done
    echo "$found"
}

extra_state() { cat "$root/envs/requirements.txt" "$root/envs/requirements-$1.txt" | cksum; }
extra_is_installed() { stamped "$1" "$(extra_state "$1")"; }

extras_are_ready() {
    local extra
    for extra; do
        extra_is_installed "$extra" && { [[ $extra != browser ]] || browsers_are_ready; } || return 1
    done
}

install_extra() {
    extra_is_installed "$1" && return
    say "installing the packages of envs/requirements-$1.txt into .venv"
    forget_half_installed_packages
    # The pins only constrain, since pyproject.toml chooses TensorFlow's package by the machine.
    (cd "$root" && pip install --quiet --constraint envs/requirements.txt \
        --constraint "envs/requirements-$1.txt" --no-build-isolation --editable ".[$1]") &&
        stamp "$1" "$(extra_state "$1")"
}

set_up_leader() {
    install_extra leader ||
        fail "the extractor leader could not be installed: see pip's message above." \
            "Check the network and call ./run again, or leave extractor at its default."
}

set_up_nbis() {
    install_extra nbis || fail "nbis-py could not be installed: see pip's message above."
}

has_one_of() {
    local program
    for program; do
        command -v "$program" >/dev/null && return
    done
    return 1
}

has_browser() { has_one_of "${MISEAL_BROWSER-}" "${BROWSERS[@]}"; }
has_firefox() { has_one_of "${MISEAL_FIREFOX-}" "${FIREFOXES[@]}"; }
browsers_are_ready() { has_browser && { has_firefox || stamped no-browser ""; }; }

# Only Debian has this package, so it is tried once, and by itself.
set_up_firefox() {
    has_firefox && return
    if [[ -n ${CI-} ]] || ! stamped no-browser ""; then debian_install firefox-esr || true; fi
    has_firefox && return
    stamp no-browser ""
    say "the viewer's tests in Firefox are skipped. To have them, install it" \
        "(Debian: apt-get install firefox-esr), or name it: MISEAL_FIREFOX=PATH ./run test"
}

# Without a browser the set-up still succeeds, and the tests that need one are skipped.
set_up_browser() {
    local status=0
    # Do not ask for a password on every call.
    if ! has_browser && { [[ -n ${CI-} ]] || ! stamped no-browser ""; }; then
        debian_install chromium || status=$?
        [[ $status != "$NOT_PERMITTED" ]] || stamp no-browser ""
    fi
    if ! has_browser; then
        say "going on without a browser, so the viewer's tests are skipped." \
            "To get one: install Chromium (Debian: apt-get install chromium), or name" \
            "Chromium or Chrome: MISEAL_BROWSER=PATH ./run test"
    elif ! install_extra browser; then
        say "going on without Playwright, so the viewer's tests are skipped: see pip's message above."
    else
        set_up_firefox
    fi
}
