using System;
using MeshSolve.Core.Node.Linking;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Running;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Keeping;

/// <summary>
/// Keeps in flash where the neighbours are, once some have moved. Otherwise a reboot would return to the addresses in the job, and two
/// boards that moved one after the other could find each other only by broadcast.
/// <code>
///  0  3    "MSA"
///  3  u8   format version
///  4  i64  job
/// 12  i64… each neighbour's address
/// −8  8    tag, as in a frame
/// </code>
/// </summary>
internal sealed class AddressBook
{
    private const int Signature = 'M' | ('S' << 8) | ('A' << 16) | (1 << 24);
    private const int HeaderBytes = 12;

    private long _checksum;

    /// <summary>Each write is paid for with time, of which only so much can be saved up.</summary>
    private long _paidUntilMs = long.MinValue;

    /// <summary>Gives a job that has just been loaded the addresses that were noted for it.</summary>
    public void Restore(JobRun run, NodePorts ports)
    {
        Link[] links = run.Neighbours.Links;
        int length = LengthFor(links);
        byte[]? record = ports.Storage.Read(Slots.Addresses, length);
        if (record != null && record.Length == length && BitConverter.ToInt32(record, 0) == Signature
            && BitConverter.ToInt64(record, 4) == run.Job.Id && ports.Tags.Verify(record, length))
        {
            for (int i = 0; i < links.Length; i++)
            {
                links[i].Address = BitConverter.ToInt64(record, HeaderBytes + (8 * i));
            }
        }

        _checksum = ChecksumOf(links);
    }

    /// <summary>Writes the addresses if they have changed. What is put off now is written at a later call.</summary>
    public void Note(JobRun run, NodePorts ports, long nowMs)
    {
        Link[] links = run.Neighbours.Links;
        long checksum = ChecksumOf(links), earliestMs = nowMs - (Limits.AddressWriteBurst * Limits.AddressWriteMs);
        if (checksum == _checksum || _paidUntilMs >= nowMs)
        {
            return;
        }

        _paidUntilMs = (_paidUntilMs < earliestMs ? earliestMs : _paidUntilMs) + Limits.AddressWriteMs;
        byte[] record = new byte[LengthFor(links)];
        ByteWriter writer = new ByteWriter(record).Int32(Signature).Int64(run.Job.Id);
        foreach (Link link in links)
        {
            writer.Int64(link.Address);
        }

        ports.Tags.Sign(record, record.Length);
        _checksum = ports.Storage.Write(Slots.Addresses, record) ? checksum : _checksum;
    }

    private static int LengthFor(Link[] links) => HeaderBytes + (8 * links.Length) + Frame.TagBytes;

    private static long ChecksumOf(Link[] links)
    {
        long checksum = 0;
        foreach (Link link in links)
        {
            checksum = (checksum * 1_000_003) + link.Address;
        }

        return checksum;
    }
}
