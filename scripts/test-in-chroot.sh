#!/usr/bin/env bash
# Runs the tests in a chroot of a Debian suite: trixie has QGIS 3.40, and sid a later one. Needs root and 3 GB.
set -euo pipefail
cd "$(dirname "$0")/.."
suite=$1
command=${2:-make test}
root=${CHROOT:-/var/tmp/mainstay-$suite}

if [ ! -e "$root/.bootstrapped" ]; then
    apt-get update -qq || true
    apt-get install -y -qq debootstrap debian-archive-keyring
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    debootstrap --variant=minbase --include=ca-certificates "$suite" "$root" "$mirror"
    touch "$root/.bootstrapped"
fi
# The chroot reaches its packages the way this machine does.
for setting in /etc/apt/apt.conf.d /etc/apt/auth.conf.d /etc/resolv.conf /etc/hosts /etc/pip.conf \
    "$HOME/.config/pip" "$HOME/.pip" /usr/local/share/ca-certificates; do
    [ ! -e "$setting" ] || cp -rL --parents "$setting" "$root"
done
rm -f "$root"/etc/apt/apt.conf.d/*{packagekit,appstream}*

mkdir -p "$root/src"
find "$root/src" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -rf {} +
git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -c | tar -x -C "$root/src"
# The mounts are private to this command and end with it.
unshare --mount sh -c 'mount --rbind /proc "$0/proc" && mount --rbind /dev "$0/dev" &&
    exec chroot "$0" env PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 \
    sh -c "update-ca-certificates >/dev/null; cd /src && scripts/setup.sh && $1"' "$root" "$command"
