using System.Buffers.Binary;
using NAudio.Utils;
using NAudio.Wave;

namespace MeshSolve.Formats.Sound;

/// <summary>Channels of equal length, with full scale at ±1.</summary>
/// <param name="SampleRateHz">The rate.</param>
/// <param name="Channels">The samples.</param>
/// <param name="Note">What had to be assumed about the file, if anything.</param>
internal sealed record WavAudio(int SampleRateHz, double[][] Channels, string? Note = null);

/// <summary>Reads integer and floating-point WAV files, and writes 32-bit float, which cannot clip.</summary>
internal static class WavFile
{
    private delegate double SampleDecoder(ReadOnlySpan<byte> bytes);

    public static WavAudio Read(string path) => InputFile.Read(path, file =>
    {
        var (header, stream) = WavHeader.Read(file);
        var decode = DecoderFor(header) ?? throw file.Error($"The samples are {header.Bits}-bit {header.Encoding}. {WavHeader.Advice}");
        int sampleBytes = header.Bits / 8;
        if (header.Channels < 1 || header.SampleRateHz < 1 || header.FrameBytes != header.Channels * sampleBytes)
        {
            throw file.Error(
                $"The WAV header is damaged: its channels, sample rate and frame size do not fit together. {WavHeader.Advice}");
        }

        long frames = header.DataBytes / header.FrameBytes;
        if (frames == 0 || frames * header.Channels > InputLimits.WavSamples)
        {
            throw file.Error(frames == 0
                ? "The recording is empty."
                : $"The recording has more samples than the limit of {InputLimits.WavSamples:N0}.");
        }

        double[][] channels = [.. Enumerable.Range(0, header.Channels).Select(_ => new double[frames])];
        byte[] bytes = new byte[header.FrameBytes];
        for (int frame = 0; frame < frames; frame++)
        {
            stream.ReadExactly(bytes);
            for (int channel = 0; channel < channels.Length; channel++)
            {
                double sample = decode(bytes.AsSpan(channel * sampleBytes));
                channels[channel][frame] = float.IsFinite((float)sample)
                    ? sample
                    : throw file.Error($"Sample {frame + 1} of channel {channel + 1} is not finite. Export the recording again.");
            }
        }

        string? note = header.IsLengthStated ? null : FormattableString.Invariant(
            $"{path}: The header lacks the true length, as after a pipe, so all {(double)frames / header.SampleRateHz:0.###} s were read.");
        return new WavAudio(header.SampleRateHz, channels, note);
    });

    public static void Write(string path, int sampleRateHz, params double[][] channels) => OutputFile.Write(path, stream =>
    {
        var format = WaveFormat.CreateIeeeFloatWaveFormat(sampleRateHz, channels.Length);
        using var writer = new WaveFileWriter(new IgnoreDisposeStream(stream), format);
        for (int frame = 0; frame < channels[0].Length; frame++)
        {
            foreach (double[] channel in channels)
            {
                writer.WriteSample((float)channel[frame]);
            }
        }
    });

    private static SampleDecoder? DecoderFor(WavHeader header) => (header.Encoding, header.Bits) switch
    {
        (WaveFormatEncoding.Pcm, 8) => bytes => (bytes[0] - 128) / 128.0,
        (WaveFormatEncoding.Pcm, 16) => bytes => BinaryPrimitives.ReadInt16LittleEndian(bytes) / (double)(1 << 15),
        (WaveFormatEncoding.Pcm, 24) => bytes => (bytes[0] | (bytes[1] << 8) | ((sbyte)bytes[2] << 16)) / (double)(1 << 23),
        (WaveFormatEncoding.Pcm, 32) => bytes => BinaryPrimitives.ReadInt32LittleEndian(bytes) / (double)(1L << 31),
        (WaveFormatEncoding.IeeeFloat, 32) => bytes => BinaryPrimitives.ReadSingleLittleEndian(bytes),
        (WaveFormatEncoding.IeeeFloat, 64) => BinaryPrimitives.ReadDoubleLittleEndian,
        _ => null,
    };
}
