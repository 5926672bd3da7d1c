using System;
using System.Device.Adc;
using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Firmware;

/// <summary>
/// The inputs of ADC1, in counts from 0 to 4,095. The runtime numbers ADC2's after them, but Wi-Fi takes ADC2 for itself.
/// </summary>
internal sealed class AdcSensors : ISensorPort
{
    /// <summary>On a classic ESP32 the two channels after these are internal sensors.</summary>
    private const int MaxChannels = 8;

    private readonly AdcChannel?[] _channels = new AdcChannel?[MaxChannels];
    private AdcController? _controller;

    public double Read(int channel)
    {
        try
        {
            AdcChannel? input = channel < 0 || channel >= MaxChannels ? null : _channels[channel] ?? Open(channel);
            int counts = input == null ? -1 : input.ReadValue();
            return counts < 0 ? double.NaN : counts;
        }
        catch (Exception)
        {
            // The node counts the fault and keeps the last reading.
            return double.NaN;
        }
    }

    /// <summary>The controller counts as many channels for ADC2 as for ADC1. That leaves an ESP32-C3 with five.</summary>
    private AdcChannel? Open(int channel)
    {
        _controller ??= new AdcController();
        return channel < _controller.ChannelCount / 2 ? _channels[channel] = _controller.OpenChannel(channel) : null;
    }
}
