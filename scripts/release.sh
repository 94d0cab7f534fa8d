#!/usr/bin/env bash
# Builds the release archives and their checksums: scripts/release.sh VERSION [FOLDER]
set -euo pipefail

version="${1:?usage: scripts/release.sh VERSION [FOLDER]}"
root="$(cd "$(dirname "$0")/.." && pwd)"
mkdir -p "${2:-$root/dist}"
out="$(cd "${2:-$root/dist}" && pwd)"
targets="${QTP_TARGETS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}"

stage="$(mktemp -d)"
trap 'rm -rf "$stage"' EXIT

archives=()
for target in $targets; do
	system="${target%/*}"
	name="qtp-$version-$system-${target#*/}"
	mkdir -p "$stage/$name/examples/papers"
	cp -R "$root/README.md" "$root/LICENSE" "$root/docs" "$stage/$name"
	cp "$root"/examples/*.qtp "$stage/$name/examples"
	cp "$root"/examples/papers/*.qtp "$stage/$name/examples/papers"
	CGO_ENABLED=0 GOOS="$system" GOARCH="${target#*/}" go build -C "$root" -trimpath \
		-ldflags "-s -w -X github.com/qtp-project/qtp/internal/cli.version=$version" \
		-o "$stage/$name/" ./cmd/qtp
	if [[ "$system" == windows ]]; then
		# git is at hand wherever there is a clone, and zip may not be.
		git -C "$stage" init --quiet
		git -C "$stage" add --force "$name"
		git -C "$stage" archive --output "$out/$name.zip" "$(git -C "$stage" write-tree)" "$name"
		archives+=("$name.zip")
	else
		tar -C "$stage" -czf "$out/$name.tar.gz" "$name"
		archives+=("$name.tar.gz")
	fi
done

cd "$out"
if command -v sha256sum >/dev/null; then
	sha256sum "${archives[@]}"
else
	shasum -a 256 "${archives[@]}"
fi | tee SHA256SUMS
