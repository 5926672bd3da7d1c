using System.Runtime.Versioning;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds.Flashing;

/// <summary>
/// A script that stands for nanoff 2.5.157 and a board. It fails where that program's source does, also where it fails with exit code 0.
/// It records its calls in "calls" and the files that it deploys in "seen".
/// </summary>
[UnsupportedOSPlatform("windows")]
internal sealed record FakeNanoff
{
    public string Version { get; init; } = "2.5.157";

    /// <summary>The checksum of System.Net in the board's runtime.</summary>
    public uint Net { get; init; } = SampleImage.Net;

    /// <summary>What goes wrong on the board: "boot", "runtime", "file", "wifi" or "deploy".</summary>
    public string Fault { get; init; } = "";

    public void Install(ScratchFolder scratch) => File.SetUnixFileMode(
        scratch.Write("bin/nanoff", $$"""
            #!/bin/sh
            [ "$1" != --version ] || { echo 'nanoff {{Version}}+cd627aa' >&2; exit; }
            echo "$*" >> '{{scratch.PathOf("calls")}}'
            verbosity=n fault='{{Fault}}'
            fail() { [ $verbosity = n ] && echo "Error E$1: $2" || echo "E$1"; exit $(($1 % 256)); }
            while [ $# != 0 ]; do
              case $1 in
                --update | --nanodevice | --devicedetails | --deploy | --fromarchive | --masserase | --nobackupconfig | --suppress*)
                  eval "${1#--}=yes"; shift;;
                --target | --fwversion | --archivepath | --baud | --verbosity | --serialport | --image | --*deployment)
                  eval "${1#--}=\$2"; shift 2;;
                *) fail 9000 "Option '$1' is unknown.";;
              esac
            done
            [ -z "$nanodevice" ] || [ -z "$target" ] || fail 9000 'Incompatible options combined with --nanodevice.'
            [ "${archivepath:+yes}" = "$fromarchive" ] || fail 9000 '--fromarchive and --archivepath go together.'
            if [ -n "$update" ]; then
              [ "$fault" != boot ] || fail 4000 'Failed to connect.'
              [ -z "$archivepath" ] || [ -f "$archivepath/$target-$fwversion.zip" ] || fail 9015 'Not in the archive.'
              [ $verbosity != n ] || [ -t 1 ] || fail 4000 'The cursor cannot be moved.'
            elif [ "$fault" = runtime ]; then
              [ -z "$filedeployment" ] || fail 2000 'Error connecting to nano device.'
              [ -z "$deploy" ] || fail 2002 'Missing details.'
              fail 2001 'Could not connect.'
            elif [ -n "$devicedetails" ]; then
              printf 'Assemblies:\n  System.Net, 1.11.54.0\n\nNative Assemblies:\n'
              printf '  mscorlib v100.5.0.24, checksum 0x{{SampleImage.Core:X8}}\n  System.Net v100.2.0.12, checksum 0x{{Net:X8}}\n'
            elif [ -n "$deploy" ]; then
              [ "$fault" != deploy ] || [ $verbosity != n ] || fail 2002 'FAILED!'
            else
              /bin/cp -p "${filedeployment%/*}"/* '{{scratch.PathOf("seen")}}'
              [ "$fault" != file ] || echo 'Error deploying content file a to b'
              [ "$fault" != wifi ] || { echo 'Cannot find any wireless configuration.'; fail 2002; }
              /bin/cat "${networkdeployment%/*}/key"
            fi

            """),
        UnixFileMode.UserRead | UnixFileMode.UserExecute);
}
