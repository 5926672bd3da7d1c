using System;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Keeping;

/// <summary>
/// The job in flash, or its <see cref="SavedReadings"/>. Records go to two slots in turn and the newest sound one counts, so a torn write
/// leaves the old or the new.
/// <code>
///  0  3    "MSJ", or "MSR" for readings
///  3  u8   format version
///  4  i32  generation, one more with each write
///  8  …    the readings, the job, or nothing once that has been stopped
/// −8  8    tag, as in a frame
/// </code>
/// </summary>
internal sealed class JobStore
{
    public const int HeaderBytes = 8;
    public const int OverheadBytes = HeaderBytes + Frame.TagBytes;

    private const int Version = 1;

    private readonly IStoragePort _storage;
    private readonly ITagPort _tags;
    private readonly long _maxBytes;
    private readonly int _firstSlot;
    private readonly int _signature;

    /// <summary>Which of the two has the newest record, or −1.</summary>
    private int _newestSlot = -1;

    public JobStore(NodePorts ports, long maxBytes, int firstSlot, char kind)
    {
        _storage = ports.Storage;
        _tags = ports.Tags;
        _maxBytes = maxBytes;
        _firstSlot = firstSlot;
        _signature = 'M' | ('S' << 8) | (kind << 16) | (Version << 24);
    }

    /// <summary>Of the newest record, or 0.</summary>
    public int Generation { get; private set; }

    /// <summary>Some slot holds what is no sound record. That may have been the newer one.</summary>
    public bool IsDamaged { get; private set; }

    /// <summary>The newest sound record, or null.</summary>
    public byte[]? Load()
    {
        // One record at a time, and the winner read again: a board may not have the memory for both.
        FindNewest();
        return _newestSlot < 0 ? null : ReadSound(_newestSlot);
    }

    /// <summary>This or <see cref="Load"/> must come before the first <see cref="Save"/>.</summary>
    public void FindNewest()
    {
        IsDamaged = false;
        int first = GenerationOf(0), second = GenerationOf(1);
        Generation = Numbers.Max(first, second);
        _newestSlot = Generation == 0 ? -1 : first > second ? 0 : 1;
    }

    /// <summary>Fills in a record's header and tag, and writes it over the older of the two.</summary>
    public bool Save(byte[] record)
    {
        new ByteWriter(record).Int32(_signature).Int32(Generation + 1);
        _tags.Sign(record, record.Length);
        int slot = _newestSlot == 0 ? 1 : 0;
        if (!_storage.Write(_firstSlot + slot, record))
        {
            return false;
        }

        // A record that cannot be read today may be readable later, and must not then outrank this one.
        if (IsDamaged && _newestSlot < 0)
        {
            _storage.Write(_firstSlot + 1 - slot, new byte[0]);
        }

        IsDamaged = false;
        Generation++;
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
            byte[]? record = _storage.Read(_firstSlot + slot, _maxBytes);
            if (record == null
                || (record.Length >= OverheadBytes && BitConverter.ToInt32(record, 0) == _signature && _tags.Verify(record, record.Length)))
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
