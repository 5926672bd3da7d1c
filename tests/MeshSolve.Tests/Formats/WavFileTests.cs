using MeshSolve.Formats.Sound;

namespace MeshSolve.Tests.Formats;

public sealed class WavFileTests : FileTests
{
    private const short Pcm = 1;
    private const short IeeeFloat = 3;
    private const short MuLaw = 7;

    [Theory]
    [InlineData(Pcm, 8, "C0" + "60")]
    [InlineData(Pcm, 16, "0040" + "00E0")]
    [InlineData(Pcm, 24, "000040" + "0000E0")]
    [InlineData(Pcm, 32, "00000040" + "000000E0")]
    [InlineData(IeeeFloat, 32, "0000003F" + "000080BE")]
    [InlineData(IeeeFloat, 64, "000000000000E03F" + "000000000000D0BF")]
    public void Every_sample_format_has_the_same_scale(short encoding, short bits, string frame)
    {
        foreach (bool extensible in new[] { false, true })
        {
            var audio = WavFile.Read(Save(Stereo(encoding, bits, frame + frame, extensible)));
            Assert.Equal(16000, audio.SampleRateHz);
            Assert.Equal([[0.5, 0.5], [-0.25, -0.25]], audio.Channels);
        }
    }

    [Fact]
    public void What_is_written_reads_back_unclipped()
    {
        double[][] channels = [[0.5, -2], [0.25, 1], [0, 0.125]];
        WavFile.Write(Folder.PathOf("out.wav"), 44100, channels);
        var audio = WavFile.Read(Folder.PathOf("out.wav"));
        Assert.Equal(44100, audio.SampleRateHz);
        Assert.Equal(channels, audio.Channels);
    }

    [Fact]
    public void A_recording_cut_off_anywhere_is_refused()
    {
        byte[] whole = Stereo(Pcm, 16, "0040004000400040", extensible: true);
        Assert.All(Enumerable.Range(0, whole.Length), length => AssertRefused(() => WavFile.Read(Save(whole[..length])), "input.txt"));
        AssertRefused(() => WavFile.Read(Save(whole[..^4])), "cut short");
    }

    [Fact]
    public void A_damaged_header_never_crashes()
    {
        byte[] whole = Stereo(Pcm, 16, "0040004000400040", extensible: true);
        foreach (byte damage in new byte[] { 0x00, 0x01, 0x7F, 0xFF })
        {
            for (int at = 0; at < whole.Length; at++)
            {
                var error = Record.Exception(() => WavFile.Read(Save([.. whole[..at], damage, .. whole[(at + 1)..]])));
                Assert.True(error is null or InvalidInputException, $"Byte {at} set to {damage}: {error}");
            }
        }
    }

    /// <summary>The lengths that ffmpeg, sox, arecord, GStreamer and others leave, and that of a first block.</summary>
    [Theory]
    [InlineData(0xFFFF_FFFF)]
    [InlineData(0x7FFF_F000)]
    [InlineData(0x8000_0000)]
    [InlineData(0x7FFF_0000)]
    [InlineData(0)]
    [InlineData(4)]
    public void A_file_that_was_written_to_a_pipe_is_read_to_its_end(uint statedBytes)
    {
        byte[] piped = Stereo(Pcm, 16, "004000E0" + "00200010" + "00C00020");
        BitConverter.GetBytes(statedBytes).CopyTo(piped, 40);
        BitConverter.GetBytes(statedBytes).CopyTo(piped, 4);

        foreach (byte[] tail in new byte[][] { [], [1, 2, 3], Chunk("LIST"u8, [.. "INFO"u8]) })
        {
            var audio = WavFile.Read(Save([.. piped, .. tail]));
            Assert.Equal([[0.5, 0.25, -0.5], [-0.25, 0.125, 0.25]], audio.Channels);
            Assert.Contains("pipe", audio.Note);
        }
    }

    [Fact]
    public void Chunks_and_tags_around_the_samples_are_no_samples()
    {
        byte[] plain = Stereo(Pcm, 16, "004000E0"), odd = [.. Chunk("JUNK"u8, [1, 2, 3]), 0];
        byte[] lengths = Chunk("ds64"u8, [.. new byte[8], .. BitConverter.GetBytes(4L), .. new byte[12]]);
        byte[][] files =
        [
            [.. plain[..12], .. odd, .. plain[12..], .. odd],
            [.. plain, .. "TAG"u8, .. new byte[125]],
            [.. "RF64"u8, .. plain[4..12], .. lengths, .. plain[12..40], 255, 255, 255, 255, .. plain[44..], .. odd],
        ];

        Assert.All(files.Select(file => WavFile.Read(Save(file))), audio =>
        {
            Assert.Equal([[0.5], [-0.25]], audio.Channels);
            Assert.Null(audio.Note);
        });
    }

    [Fact]
    public void A_mutated_file_gives_finite_samples_or_a_named_error()
    {
        var random = new Random(1);
        byte[][] originals = [Stereo(Pcm, 24, new string('7', 48), extensible: true), Stereo(IeeeFloat, 64, new string('3', 64))];
        uint[] edges = [0, 1, 0xFFFF, 0x7FFF_FFFF, 0x8000_0000, 0xFFFF_FFF8, 0xFFFF_FFFF];
        int read = 0;
        for (int trial = 0; trial < 2_000; trial++)
        {
            byte[] bytes = originals[trial % 2];
            for (int left = random.Next(1, 4); left > 0; left--)
            {
                int at = random.Next(bytes.Length), end = Math.Min(bytes.Length, at + 4);
                bytes = random.Next(4) switch
                {
                    0 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                    1 => [.. bytes[..at], .. BitConverter.GetBytes(edges[random.Next(edges.Length)]), .. bytes[end..]],
                    2 => [.. bytes[..at], .. bytes[end..]],
                    _ => [.. bytes[..at], .. bytes[random.Next(bytes.Length)..]],
                };
                bytes = bytes.Length > 0 ? bytes : [0];
            }

            WavAudio audio = null;
            var error = Record.Exception(() => audio = WavFile.Read(Save(bytes)));
            bool isSound = audio?.Channels.All(channel => channel.Length > 0 && channel.All(double.IsFinite)) == true;
            Assert.True(isSound || (error is InvalidInputException && error.Message.Contains("input.txt")), $"Trial {trial}: {error}");
            read += isSound ? 1 : 0;
        }

        Assert.InRange(read, 100, 1_900);
    }

    [Fact]
    public void Other_recordings_are_named()
    {
        AssertRefused(() => WavFile.Read(Save("fLaC and more")), "FLAC");
        AssertRefused(() => WavFile.Read(Save("id,value\na,1\nb,2\n")), "not a WAV");
        AssertRefused(() => WavFile.Read(Save(Stereo(MuLaw, 8, "0000"))), "MuLaw");
        AssertRefused(() => WavFile.Read(Save(Stereo(Pcm, 16, ""))), "empty");
        AssertRefused(() => WavFile.Read(Save(Stereo(IeeeFloat, 32, "00000000" + "0000C07F"))), "channel 2", "not finite");
    }

    private static byte[] Chunk(ReadOnlySpan<byte> name, byte[] body) => [.. name, .. BitConverter.GetBytes(body.Length), .. body];

    private static byte[] Stereo(short encoding, short bits, string samples, bool extensible = false)
    {
        static byte[] Short(int value) => BitConverter.GetBytes((short)value);
        byte[] format =
        [
            .. Short(extensible ? 0xFFFE : encoding), .. Short(2), .. BitConverter.GetBytes(16000),
            .. BitConverter.GetBytes(16000 * bits / 4), .. Short(bits / 4), .. Short(bits),
        ];
        byte[] subFormat = [.. Short(encoding), .. Convert.FromHexString("000000001000800000AA00389B71")];
        byte[] extension = [22, 0, .. Short(bits), 3, 0, 0, 0, .. subFormat];
        byte[] formatChunk = Chunk("fmt "u8, extensible ? [.. format, .. extension] : format);
        return Chunk("RIFF"u8, [.. "WAVE"u8, .. formatChunk, .. Chunk("data"u8, Convert.FromHexString(samples))]);
    }
}
