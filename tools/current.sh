#!/bin/sh
# Runs a command with the current R and Bioconductor, as in: tools/current.sh Rscript script.R
# They come from Debian's unstable suite, unpacked into $TELLIPSOID_CURRENT (by default
# target/current). Nothing is installed on the system. Delete that folder to get newer versions.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
folder=${TELLIPSOID_CURRENT:-$checkout/target/current}
mkdir -p "$folder"
folder=$(cd "$folder" && pwd)
root=$folder/root
home=$root/usr/lib/R
packages=$("$checkout/tools/setup.sh" test --list)

# With an apt that knows the unstable suite alone, runs no hooks, and takes nothing as installed.
download() {
  # shellcheck disable=SC2016 # apt expands it.
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
  if [ -z "$mirror" ]; then
    echo "apt knows no Debian mirror. This needs a Debian system, after apt-get update." >&2
    exit 1
  fi
  apt=$folder/apt
  mkdir -p "$apt/lists/partial" "$apt/archives/partial"
  keyring=/usr/share/keyrings/debian-archive-keyring.gpg
  echo "deb [signed-by=$keyring] $mirror unstable main" >"$apt/sources.list"
  cat >"$apt/settings" <<END
#clear APT::Update;
Dir::State "$apt";
Dir::State::status "/dev/null";
Dir::Cache "$apt";
Dir::Etc::SourceList "$apt/sources.list";
Dir::Etc::SourceParts "/dev/null";
END
  apt-get -qq -c "$apt/settings" update
  apt-get -qq -c "$apt/settings" autoclean
  # shellcheck disable=SC2086 # The list is split into words on purpose.
  apt-get -qq -c "$apt/settings" install --download-only --no-install-recommends $packages
}

unpack() {
  rm -rf "$root"
  for archive in "$folder"/apt/archives/*.deb; do dpkg-deb --extract "$archive" "$root"; done
}

# These programs need unstable's C library, and the system's programs that they call must not get
# it. So they are started through its loader, and LD_LIBRARY_PATH stays as it is.
start_through_loader() {
  loader=$(find "$root/usr/lib" -maxdepth 2 -type f -name 'ld-linux*' | head -n 1)
  libraries=$(dirname "$loader")
  program=$root/usr/libexec/$(basename "$1")
  mv "$1" "$program"
  cat >"$1" <<END
#!/bin/sh
export RHOME="$home" GCONV_PATH="$libraries/gconv"
path="$home/lib:$libraries:$libraries/blas:$libraries/lapack:\${LD_LIBRARY_PATH:-}"
exec "$loader" --library-path "\$path" "$program" "\$@"
END
  chmod +x "$1"
}

# Debian's R names its own place, and links to the system's settings.
relocate() {
  sed -i -E "s#^(R_(HOME|SHARE|INCLUDE|DOC)_DIR=\"?)/usr#\1$root/usr#" "$home/bin/R"
  cp --remove-destination "$root"/etc/R/* "$home/etc"
  sed "s#/usr/local/lib/R/site-library:##" "$home/etc/Renviron.ucf" >"$home/etc/Renviron.new"
  mv "$home/etc/Renviron.new" "$home/etc/Renviron"
  start_through_loader "$home/bin/exec/R"
  start_through_loader "$home/bin/Rscript"
  mkdir -p "$folder/bin"
  ln -sf "$home/bin/R" "$home/bin/Rscript" "$folder/bin"
}

if [ "$(cat "$root/packages" 2>/dev/null)" != "$packages" ]; then
  echo "Unpacking the current R and Bioconductor into $folder (about 3 GB)" >&2
  download
  unpack
  relocate
  echo "$packages" >"$root/packages"
fi

# A package that one version of R has built does not serve another.
library=$checkout/target/current-library
mkdir -p "$library"
unset R_HOME R_LIBS_SITE
PATH=$folder/bin:$PATH R_LIBS=$library R_LIBS_USER=$library exec "$@"
