using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Wire;

namespace OnDevice.Rig;

/// <summary>
/// The jobs that the host cut for the scenarios. An entry is a plan's key and one word for each board: the job in Base64, with every run
/// of zero bytes shortened to a zero and a count. That keeps them well within the 64 KB that an assembly has for strings.
/// </summary>
internal static partial class RecordedJobs
{
    public const string HowToRecord = "Run MESHSOLVE_RECORD=1 dotnet test --filter RecordedJobsTests";

    public static Job Read(string key, int board)
    {
        string[] entries = Entries();
        for (int i = 0; i < entries.Length; i += 2)
        {
            if (entries[i] == key)
            {
                byte[] packed = Convert.FromBase64String(entries[i + 1].Split(' ')[board]);
                byte[] job = new byte[Unpack(packed, null)];
                Unpack(packed, job);
                return JobFormat.Read(new ByteReader().Open(job, 0, job.Length), new HeapBudget(HeapBudget.Unlimited));
            }
        }

        throw new InvalidOperationException("No jobs are recorded for " + key + ". " + HowToRecord);
    }

    /// <summary>Returns the job's length.</summary>
    private static int Unpack(byte[] packed, byte[]? job)
    {
        int length = 0;
        for (int i = 0; i < packed.Length; i++)
        {
            if (job != null)
            {
                job[length] = packed[i];
            }

            length += packed[i] == 0 ? packed[++i] : 1;
        }

        return length;
    }
}
