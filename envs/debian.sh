# shellcheck shell=bash
# Installing Debian's or Ubuntu's packages, for setup.sh.

readonly NOT_PERMITTED=2

is_debian() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

debian_missing() {
    is_debian || return 0
    local package
    for package; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *' ok installed'* ]] ||
            printf '%s ' "$package"
    done
}

debian_permits() {
    is_debian || return 1
    [[ $(id -u) != 0 ]] || return 0
    command -v sudo >/dev/null || return 1
    # Without a terminal, a question for the password would hang.
    sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v -p "set-up: password of %p, for apt-get: "; }
}

# Installs those of the packages that are missing. Status 1: it failed, and may work next time.
debian_install() {
    is_debian || return "$NOT_PERMITTED"
    local missing as_root=(env DEBIAN_FRONTEND=noninteractive)
    read -ra missing <<<"$(debian_missing "$@")"
    ((${#missing[@]})) || return 0
    debian_permits || return "$NOT_PERMITTED"
    if [[ $(id -u) == 0 ]]; then
        say "installing with apt-get: ${missing[*]}"
    else
        say "installing with sudo apt-get: ${missing[*]}"
        as_root=(sudo "${as_root[@]}")
    fi
    # One broken source fails the update, though the lists that matter may have come.
    "${as_root[@]}" apt-get update -qq || true
    local install=("${as_root[@]}" apt-get install -qq --yes --no-install-recommends)
    "${install[@]}" "${missing[@]}" && return
    # An interrupted installation blocks apt-get until dpkg has finished it.
    "${as_root[@]}" dpkg --configure --pending && "${install[@]}" "${missing[@]}" || return 1
}
