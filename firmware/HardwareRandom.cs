using System;
using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Firmware;

/// <summary>On an ESP32, <see cref="Random"/> is the hardware generator.</summary>
internal sealed class HardwareRandom : IRandomPort
{
    private readonly Random _random = new();
    private readonly byte[] _bytes = new byte[4];

    public int NextBits()
    {
        _random.NextBytes(_bytes);
        return BitConverter.ToInt32(_bytes, 0);
    }
}
