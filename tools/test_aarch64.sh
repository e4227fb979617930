#!/bin/bash
# Installs the engine into Debian's arm64 Python and speaks there, under qemu-user-static.
# Usage: test_aarch64.sh NATIVE_PYTHON WORK_FOLDER. Needs qemu-user-static and gcc-aarch64-linux-gnu.
set -euo pipefail
native=$1 work=$2 root=$2/root
mkdir -p "$work/apt/lists/partial" "$work/apt/archives/partial" "$root"

if [ ! -e "$root/usr/bin/python3" ]; then
  # A private package state, so that the host's own is left alone.
  touch "$work/apt/status"
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
    -o "Dir::State=$work/apt" -o "Dir::State::status=$work/apt/status" -o "Dir::Cache=$work/apt"
    -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update
  "${apt[@]}" install -y --download-only --no-install-recommends python3 libstdc++6
  for package in "$work"/apt/archives/*.deb; do dpkg-deb -x "$package" "$root"; done
fi
python=(qemu-aarch64-static -L "$root" "$root/usr/bin/python3")
version=$("${python[@]}" -c 'import sys; print("%d.%d" % sys.version_info[:2])')

if [ ! -d "$work/site/numba" ]; then
  "$native" -m pip install -q --target "$work/site" --only-binary :all: --python-version "$version" \
    --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 numba soundfile
fi
# Built without a compiler, the wheel suits any processor; its kernels are compiled below.
rm -rf "$work"/shengyun-*.whl "$work/engine"
CC=none "$native" -m pip wheel -q --no-deps -w "$work" .
"$native" -m pip install -q --no-deps --target "$work/engine" "$work"/shengyun-*.whl

cd "$work"
export PYTHONPATH=$work/engine:$work/site
CC=aarch64-linux-gnu-gcc "${python[@]}" -m shengyun.native.build
"${python[@]}" -c 'import platform; print(platform.machine())'
"${python[@]}" -m shengyun --version | grep 'ahead of time'
text="今天天气很好，银行在9点30分开门。"
"${python[@]}" -m shengyun -o arm.wav "$text"
"${python[@]}" -m shengyun -o arm.flac "$text"
PYTHONPATH= "$native" -m shengyun -o native.wav "$text"
cmp arm.wav native.wav
echo "aarch64 gives the same samples as this machine"
