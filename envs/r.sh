# shellcheck shell=bash disable=SC2154
# R, spatstat and an rpy2 that fits them, for setup.sh. Without them, the set-up still succeeds.

readonly R_PACKAGES=(r-base-core r-cran-spatstat)
readonly RPY2_BUILD_PACKAGES=(r-base-dev libtirpc-dev python3-dev)
# rpy2 3.6 installs against an R before 4.5 and then fails on import.
readonly RPY2_FOR_OLD_R=rpy2==3.5.17 RPY2_FOR_NEW_R=rpy2==3.6.9

has_r() { command -v R >/dev/null && command -v Rscript >/dev/null; }
r_says() { has_r && Rscript -e "quit(status = !($1))" >/dev/null 2>&1; }
has_spatstat() { r_says 'nzchar(system.file(package = "spatstat"))'; }

# R's launcher holds its version, so its checksum tells of an upgrade without starting R.
r_state() { if has_r; then echo "$(command -v R) $(cksum <"$(command -v R)") ${R_HOME-}"; fi; }
r_state_with_spatstat() { echo "$(r_state) $(has_spatstat && echo spatstat)"; }
r_is_ready() { [[ -n ${MISEAL_NO_R-} ]] || { has_r && stamped r "$(r_state)"; }; }

# Debian's packages would not help conda's R or one built by hand.
debian_may_supply_r() {
    if has_r; then [[ $(R RHOME) == /usr/lib/R ]]; else [[ -z ${CONDA_PREFIX-} ]]; fi
}

set_up_r() {
    # Do not ask for a password, or compile, on every call when nothing has changed.
    if [[ -z ${CI-} ]] && stamped no-r "$(r_state_with_spatstat)"; then
        explain_missing_r
        return
    fi
    rm -f "$stamps/r" "$stamps/no-r"
    local status=0
    if ! has_spatstat && debian_may_supply_r; then
        debian_install "${R_PACKAGES[@]}" "${RPY2_BUILD_PACKAGES[@]}" || status=$?
    fi
    if has_spatstat && set_up_rpy2; then
        stamp r "$(r_state)"
    else
        [[ $status == 1 ]] || stamp no-r "$(r_state_with_spatstat)"
        explain_missing_r
    fi
}

set_up_rpy2() {
    rpy2_works 2>/dev/null && return
    local fitting=$RPY2_FOR_OLD_R other=$RPY2_FOR_NEW_R
    if r_says 'getRversion() >= "4.5"'; then
        fitting=$RPY2_FOR_NEW_R other=$RPY2_FOR_OLD_R
    fi
    try_rpy2 "$fitting" && return
    if debian_may_supply_r && [[ -n $(debian_missing "${RPY2_BUILD_PACKAGES[@]}") ]]; then
        debian_install "${RPY2_BUILD_PACKAGES[@]}" && try_rpy2 "$fitting" && return
    fi
    try_rpy2 "$other"
}

try_rpy2() {
    say "installing $1 for $(command -v R)"
    pip uninstall --quiet --yes rpy2 rpy2-rinterface rpy2-robjects 2>/dev/null
    # A cached wheel may have been built against another R.
    (cd "$root" && pip install --quiet --no-cache-dir --constraint envs/requirements.txt "$1") &&
        rpy2_works
}

rpy2_works() {
    "$venv/bin/python" -c 'import rpy2.robjects
rpy2.robjects.r("suppressMessages(loadNamespace(\"spatstat\"))")' >/dev/null
}

explain_missing_r() {
    local lacking="R with spatstat" cure
    if has_spatstat; then
        lacking="a working rpy2"
        cure="install a C compiler and the headers of R and Python"
        cure+=" (Debian: ${RPY2_BUILD_PACKAGES[*]})"
    elif is_debian && debian_may_supply_r; then
        cure="as root, apt-get install ${R_PACKAGES[*]} ${RPY2_BUILD_PACKAGES[*]}"
    else
        cure='in R, install.packages("spatstat")'
        has_r || cure="install R 4.2 or newer, then $cure"
    fi
    has_spatstat || find_conda >/dev/null || cure="put conda, mamba or micromamba on the PATH; or, $cure"
    say "going on without $lacking, which the paper's figures and the auxiliary sampler need: $cure. Then run envs/setup.sh."
}
