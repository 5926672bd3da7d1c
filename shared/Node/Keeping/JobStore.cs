using System;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Keeping;

/// <summary>
/// The job in flash. Records go to two slots in turn and the newest sound one counts, so a torn write leaves the old job or the new.
/// <code>
///  0  3    "MSJ"
///  3  u8   format version
///  4  i32  generation, one more with each write
///  8  …    the job, or nothing once it has been stopped
/// −8  8    tag, as in a frame
/// </code>
/// </summary>
internal sealed class JobStore
{
    public const int HeaderBytes = 8;
    public const int OverheadBytes = HeaderBytes + Frame.TagBytes;

    private const int Version = 1;
    private const int Signature = 'M' | ('S' << 8) | ('J' << 16) | (Version << 24);

    private readonly IStoragePort _storage;
    private readonly ITagPort _tags;
    private readonly long _maxBytes;
    private int _generation;

    /// <summary>The slot of the newest record, or −1.</summary>
    private int _newestSlot = -1;

    public JobStore(NodePorts ports, long maxBytes)
    {
        _storage = ports.Storage;
        _tags = ports.Tags;
        _maxBytes = maxBytes;
    }

    /// <summary>Some slot holds what is no sound record. That may have been the newer one.</summary>
    public bool IsDamaged { get; private set; }

    /// <summary>The newest sound record, or null.</summary>
    public byte[]? Load()
    {
        IsDamaged = false;

        // One record at a time, and the winner read again: a board may not have the memory for both.
        int first = GenerationOf(0), second = GenerationOf(1);
        _generation = Numbers.Max(first, second);
        _newestSlot = _generation == 0 ? -1 : first > second ? 0 : 1;
        return _newestSlot < 0 ? null : ReadSound(_newestSlot);
    }

    /// <summary>Fills in a record's header and tag, and writes it over the older of the two.</summary>
    public bool Save(byte[] record)
    {
        new ByteWriter(record).Int32(Signature).Int32(_generation + 1);
        _tags.Sign(record, record.Length);
        int slot = _newestSlot == 0 ? 1 : 0;
        if (!_storage.Write(slot, record))
        {
            return false;
        }

        // A record that cannot be read today may be readable later, and must not then outrank this one.
        if (IsDamaged && _newestSlot < 0)
        {
            _storage.Write(1 - slot, new byte[0]);
        }

        IsDamaged = false;
        _generation++;
        _newestSlot = slot;
        return true;
    }

    private int GenerationOf(int slot)
    {
        byte[]? record = ReadSound(slot);
        return record == null ? 0 : BitConverter.ToInt32(record, 4);
    }

    private byte[]? ReadSound(int slot)
    {
        try
        {
            byte[]? record = _storage.Read(slot, _maxBytes);
            if (record == null
                || (record.Length >= OverheadBytes && BitConverter.ToInt32(record, 0) == Signature && _tags.Verify(record, record.Length)))
            {
                return record;
            }
        }
        catch (OutOfMemoryException)
        {
            // Checking the tag takes a copy of the record.
        }

        IsDamaged = true;
        return null;
    }
}
