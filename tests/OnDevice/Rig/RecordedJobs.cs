using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Wire;

namespace OnDevice.Rig;

/// <summary>
/// The jobs that the host cut for the scenarios. An entry is a plan's key and, in Base64, each board's job after its length. An assembly
/// has only 64 KB for strings, so they are packed: a count and as many bytes, or <see cref="Repeat"/> plus a count, and how far back
/// those bytes have already occurred.
/// </summary>
internal static partial class RecordedJobs
{
    public const int Repeat = 128;
    public const string HowToRecord = "Run MESHSOLVE_RECORD=1 dotnet test --filter RecordedJobsTests";

    public static Job Read(string key, int board)
    {
        string[] entries = Entries();
        for (int i = 0; i < entries.Length; i += 2)
        {
            if (entries[i] == key)
            {
                byte[] packed = Convert.FromBase64String(entries[i + 1]);
                byte[] jobs = new byte[Unpack(packed, null)];
                Unpack(packed, jobs);
                int start = 0, length = 0;
                for (int k = 0; k <= board; k++)
                {
                    start += length + 2;
                    length = jobs[start - 2] + (256 * jobs[start - 1]);
                }

                return JobFormat.Read(new ByteReader().Open(jobs, start, start + length), new HeapBudget(HeapBudget.Unlimited));
            }
        }

        throw new InvalidOperationException("No jobs are recorded for " + key + ". " + HowToRecord);
    }

    /// <summary>Returns how many bytes there are.</summary>
    private static int Unpack(byte[] packed, byte[]? jobs)
    {
        int length = 0;
        for (int i = 0; i < packed.Length;)
        {
            bool isRepeat = packed[i] >= Repeat;
            int count = packed[i++] % Repeat;
            for (int k = 0; jobs != null && k < count; k++)
            {
                jobs[length + k] = isRepeat ? jobs[length + k - packed[i]] : packed[i + k];
            }

            i += isRepeat ? 1 : count;
            length += count;
        }

        return length;
    }
}
