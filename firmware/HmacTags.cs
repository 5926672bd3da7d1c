using System;
using System.Security.Cryptography;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Firmware;

/// <summary>Tags from the runtime's native HMAC-SHA256.</summary>
internal sealed class HmacTags : ITagPort
{
    private readonly byte[] _key;

    public HmacTags(byte[] key)
    {
        _key = key;
    }

    public void Sign(byte[] message, int length)
    {
        int tagOffset = length - Frame.TagBytes;
        Array.Copy(Hash(message, tagOffset), 0, message, tagOffset, Frame.TagBytes);
    }

    /// <summary>Compares the tag as one number, so that the time taken says nothing of how much of a forged one was right.</summary>
    public bool Verify(byte[] message, int length)
    {
        int tagOffset = length - Frame.TagBytes;
        return (BitConverter.ToInt64(Hash(message, tagOffset), 0) ^ BitConverter.ToInt64(message, tagOffset)) == 0;
    }

    /// <summary>
    /// The native call takes whole arrays only. <c>HashData</c> allocates one result, where <c>ComputeHash</c> allocates two.
    /// </summary>
    private byte[] Hash(byte[] message, int count)
    {
        byte[] signed = new byte[count];
        Array.Copy(message, 0, signed, 0, count);
        return HMACSHA256.HashData(_key, signed);
    }
}
