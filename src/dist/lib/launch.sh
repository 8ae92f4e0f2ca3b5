# Starts the JVM, for the Unix launchers of the archive and of the checkout. They set these, and then source this file:
#   jar      the runnable jar
#   options  the file of JVM flags
#   cache    a folder for class-data archives, which need not exist or be writable; empty for none
# shellcheck shell=sh disable=SC2154

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

no_java() {
  echo "entromatch: Java 17 or later is needed, but $1. Install it (Debian: apt install default-jre), or set JAVA_HOME." >&2
  exit 1
}

require_java_17() {
  version=$("$java" -version 2>&1 | sed -n 's/.* version "\([^"]*\)".*/\1/p')
  case $version in
    # macOS has a command of this name that only offers to install Java.
    '') no_java "$java does not say which version it is" ;;
    [1-9] | [1-9][!0-9]* | 1[0-6] | 1[0-6][!0-9]*) no_java "$java is version $version" ;;
  esac
}

# A small fit records the classes that runs need, which shortens their start-up. Without the archive they still work.
# It is a static archive, because a dynamic one leaves out libraries that were compiled for Java 5.
# It gets its name only when whole, since part of one can crash the JVM. It is made for a copy of the jar,
# because Java 17 shares no classes from a path with spaces, which installations have more often than caches.
share_classes() (
  trap 'rm -rf "$shared"; exit 130' HUP INT TERM
  trial=$shared/trial
  cp "$jar" "$copy" &&
    "$java" "@$options" -jar "$copy" example eyam --out "$trial" &&
    head -n 3 "$trial/data.csv" >"$trial/few.csv" &&
    "$java" "@$options" -XX:TieredStopAtLevel=1 -XX:DumpLoadedClassList="$trial/classes.txt" -jar "$copy" \
      fit "$trial/model.em" "$trial/few.csv" --draws 100 --out "$trial/run" &&
    "$java" "@$options" -Xshare:dump -XX:SharedClassListFile="$trial/classes.txt" \
      -XX:SharedArchiveFile="$trial/classes.jsa" -cp "$copy" &&
    mv "$trial/classes.jsa" "$shared"
  rm -rf "$trial"
  find "$cache" -maxdepth 1 -name 'classes-[0-9]*' -mtime +30 -exec rm -rf {} +
)

# Java takes the encoding of file names and arguments from the locale, and under C or POSIX that is ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

found=$(command -v "$java") || no_java "$java was not found"
# An archive serves one jar on one JVM.
key=$(LC_ALL=C TZ=UTC0 ls -nLc "$jar" "$options" "$found" | cksum)
shared=$cache/classes-${key%% *}
copy=$shared/entromatch.jar
# The JVM would split the archive's path at a colon.
case $cache in *:*) cache= ;; esac
if [ -z "$cache" ] || [ ! -d "$shared" ]; then
  require_java_17
  # Only one process can make the folder. Those that start meanwhile, or after a failure, go without.
  if [ -n "$cache" ] && mkdir -p "$cache" 2>/dev/null && mkdir "$shared" 2>/dev/null; then
    if [ -t 2 ]; then echo "Preparing for quicker starts, once..." >&2; fi
    share_classes >/dev/null 2>&1 </dev/null || true
  fi
fi

if [ -n "$cache" ] && [ -f "$shared/classes.jsa" ] && [ -f "$copy" ]; then
  set -- -XX:SharedArchiveFile="$shared/classes.jsa" -jar "$copy" "$@"
else
  set -- -jar "$jar" "$@"
fi
if [ -n "${JAVA_OPTS:-}" ]; then
  # xargs honours quotes as a shell does, and unlike eval it expands nothing.
  flags=$(printf '%s\n' "$JAVA_OPTS" | xargs printf '%s\n' 2>/dev/null) || {
    echo "entromatch: JAVA_OPTS has a quote that is not closed: $JAVA_OPTS" >&2
    exit 1
  }
  set -f
  IFS='
'
  # shellcheck disable=SC2086 # A word on each line.
  set -- $flags "$@"
fi
exec "$java" "@$options" -Dentromatch.launcher="$0" "$@"
