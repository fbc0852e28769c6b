#!/usr/bin/env bash
# Installs QGIS from apt and makes .venv. Safe to run again.
set -euo pipefail
cd "$(dirname "$0")/.."

missing=()
while read -r package; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done < scripts/apt-packages.txt
if [ ${#missing[@]} -gt 0 ]; then
    as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq || echo "Some apt sources did not answer; trying with the others."
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

# PyQGIS lives in the system's Python, which need not be the first on PATH.
/usr/bin/python3 -m venv --system-site-packages .venv
.venv/bin/pip install -q -r requirements-dev.txt
# With its dependencies WNTR would replace the numpy that QGIS and GDAL were built against.
if ! .venv/bin/pip install -q --no-deps --only-binary=:all: wntr==1.5.0; then
    packages=$(.venv/bin/python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
    .venv/bin/pip install -q --no-deps --upgrade --platform=win_amd64 --python-version=3.12 --target "$packages" wntr==1.5.0
    .venv/bin/python plugin/foreign_wheel.py "$packages"
fi
.venv/bin/pip install -q --no-deps -e .
touch .venv/ready
