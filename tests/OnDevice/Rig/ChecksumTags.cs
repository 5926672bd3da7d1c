using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace OnDevice.Rig;

/// <summary>
/// A keyed checksum in place of the HMAC, which the interpreter has only on a board. It is for tests: anyone could forge it.
/// </summary>
internal sealed class ChecksumTags : ITagPort
{
    private readonly long _key;

    public ChecksumTags(long key)
    {
        _key = key;
    }

    public void Sign(byte[] message, int length) =>
        Array.Copy(BitConverter.GetBytes(Checksum(message, length)), 0, message, length - Frame.TagBytes, Frame.TagBytes);

    public bool Verify(byte[] message, int length) => BitConverter.ToInt64(message, length - Frame.TagBytes) == Checksum(message, length);

    private long Checksum(byte[] message, int length)
    {
        long sum = _key;
        for (int i = 0; i < length - Frame.TagBytes; i++)
        {
            sum = (sum + message[i] + 1) * 1099511628211;
        }

        return sum;
    }
}
