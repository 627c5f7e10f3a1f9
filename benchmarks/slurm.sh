#!/usr/bin/env bash
# Runs the quick configuration locally and on a real one-node SLURM, and compares the numbers.
#
#   sudo benchmarks/slurm.sh [ARGS]             ARGS go to both runs
#   sudo benchmarks/slurm.sh --exec COMMAND...  runs COMMAND beside that SLURM instead
#
# For Debian, as root. Nothing is installed: the packages are unpacked over /usr in a private mount
# namespace. The daemons get a network that is only a loopback, and a process namespace, whose end
# takes them along however the script ends.
set -euo pipefail

script=$(readlink -f -- "$0")
# shellcheck source=envs/setup.sh
source "${script%/benchmarks/*}/envs/setup.sh"
packages=(slurmctld slurmd slurm-client slurmdbd munge mariadb-server-core mariadb-client-core iproute2)

say() { printf 'slurm: %s\n' "$@" >&2; }

refuse_an_existing_slurm() {
    local file
    for file in /etc/slurm/slurm.conf /etc/slurm-llnl/slurm.conf /run/slurm/conf "${SLURM_CONF-}"; do
        [[ ! -e $file ]] || fail "this machine has a SLURM set-up ($file). Try the profile on that."
    done
    ! grep -qsxE 'slurm(ctl|db)?d' /proc/[0-9]*/comm ||
        fail "a SLURM daemon runs on this machine. Try the profile on that."
}

unpack_packages() {
    local folder package daemon
    say "downloading ${packages[*]}"
    mkdir -p "$work/packages/partial"
    apt-get install -qq --yes --download-only --no-install-recommends -o APT::Sandbox::User=root \
        -o Debug::NoLocking=true -o Dir::Cache::archives="$work/packages" "${packages[@]}" >/dev/null ||
        fail "the packages could not be downloaded. Run apt-get update, and try again."
    for folder in bin sbin lib; do
        mkdir -p "$work/tree/usr/$folder" && ln -s "usr/$folder" "$work/tree/$folder"
    done
    for package in "$work"/packages/*.deb; do
        [[ ! -f $package ]] ||
            dpkg --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$work/tree"
    done
    # Installing would give the daemons their plain names.
    for daemon in "$work"/tree/usr/sbin/slurm*-wlm; do
        [[ ! -f $daemon ]] || ln -sf "${daemon##*/}" "${daemon%-wlm}"
    done
}

isolate() {
    mkdir -p "$work"/{etc,etc.work,state,spool,logs}
    mount -t overlay -o "lowerdir=$work/tree/usr:/usr" overlay /usr
    mount -t overlay -o "lowerdir=/etc,upperdir=$work/etc,workdir=$work/etc.work" overlay /etc
    mount -t tmpfs tmpfs /run
    mkdir -p /etc/slurm /run/munge /run/mysqld
    hostname localhost
    echo '127.0.0.1 localhost' >/etc/hosts
    ip link set lo up
    # With 127.0.0.1 alone, the C library resolves no name for SLURM.
    ip address add 127.0.0.2/8 dev lo
}

configure() {
    # The executor plugin clears SLURM_CONF inside jobs, so the files are at their default place.
    cat >/etc/slurm/slurm.conf <<END
ClusterName=miseal
SlurmctldHost=localhost
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SlurmdParameters=config_overrides
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=localhost
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherFrequency=1
JobAcctGatherParams=OverMemoryKill
NodeName=localhost CPUs=$(getconf _NPROCESSORS_ONLN) RealMemory=$(awk '/^MemTotal/ { print int($2 / 1024) }' /proc/meminfo)
PartitionName=all Nodes=localhost Default=YES State=UP
END
    install -m 600 /dev/stdin /etc/slurm/slurmdbd.conf <<END
DbdHost=localhost
SlurmUser=root
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StorageUser=root
END
    head -c 128 /dev/urandom | install -m 600 /dev/stdin /run/munge/key
}

# start READY DAEMON [ARGS]: READY is a command that succeeds once the daemon serves.
start() {
    local ready=$1 log=$work/logs/$2.log
    "${@:2}" >"$log" 2>&1 &
    for _ in {1..120}; do
        eval "$ready" >/dev/null 2>&1 && return
        kill -0 $! 2>/dev/null || break
        sleep 1
    done
    tail -n 20 "$log" >&2
    fail "$2 did not start."
}

start_slurm() {
    local database=(--no-defaults --user=root --datadir="$work/database")
    say "starting a one-node SLURM"
    start 'munge --no-input' munged --foreground --force --key-file /run/munge/key --seed-file /run/munge/seed
    mariadb-install-db "${database[@]}" --force --skip-test-db >"$work/logs/database.log" 2>&1 ||
        fail "the database could not be made: $(<"$work/logs/database.log")"
    start 'mariadb --no-defaults --host 127.0.0.1 --execute quit' \
        mariadbd "${database[@]}" --bind-address 127.0.0.1 --skip-grant-tables
    start 'sacctmgr list cluster' slurmdbd -D
    start 'scontrol ping | grep UP' slurmctld -D
    start 'sinfo --noheader --format %T | grep idle' slurmd -D
}

# Stands for a failed node or a time limit: the retry must finish the run.
break_the_first_job() {
    until [[ $(squeue --noheader --jobs 1 --format %T 2>/dev/null) == RUNNING ]]; do sleep 1; done
    scancel --full --signal USR1 1
}

run_in() {
    local place=$1
    mkdir "$work/$place" && cd "$work/$place"
    say "running the workflow: $place"
    "$root/run" "${@:2}" --configfile "$root/workflow/quick.yaml" >run.log 2>&1 && return
    tail -n 40 run.log >&2
    find .snakemake -path '*slurm_logs*.log' -exec tail -v -n 20 {} + >&2
    fail "the $place run failed."
}

compare() {
    break_the_first_job &
    run_in cluster "$@" --profile "$root/workflow/profiles/slurm" \
        --slurm-init-seconds-before-status-checks 3 --seconds-between-status-checks 3
    sacct --format JobID,State%14,AllocCPUS,ReqMem,MaxRSS,Timelimit,Elapsed,TotalCPU --units M |
        grep -v '\.batch'
    [[ $(sacct --noheader --allocations --format State | grep -vc COMPLETED) == 1 ]] ||
        fail "the first job, which was broken, should be the only one that failed."
    run_in local "$@"
    python "$root/benchmarks/same_numbers.py" "$work"/{local,cluster}/results/quick
}

if [[ ${1-} == --inside ]]; then
    [[ $$ == 1 ]] || fail "--inside is for the script's own use."
    work=$2
    shift 2
    isolate
    configure
    start_slurm
    if [[ ${1-} == --exec ]]; then "${@:2}"; else compare "$@"; fi
    exit
fi

refuse_an_existing_slurm
[[ $(id -u) == 0 ]] && command -v apt-get >/dev/null || fail "this needs Debian, and root."
set_up
activate
work=$(mktemp -d /tmp/miseal-slurm.XXXXXX)
trap 'kill -KILL $(jobs -p) 2>/dev/null || true; wait; rm -rf "$work"' EXIT
unpack_packages
unshare --mount --net --uts --ipc --pid --mount-proc --kill-child "$script" --inside "$work" "$@" <&0 &
wait $!
