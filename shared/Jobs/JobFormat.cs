using MeshSolve.Core.Methods;
using MeshSolve.Core.Wire;
using static MeshSolve.Core.Jobs.JobArrays;

namespace MeshSolve.Core.Jobs;

/// <summary>
/// A job as it travels and as it is stored. An array is an i32 count and its elements.
/// <code>
/// u8 version   i64 id   u16 board   u8 method   u8 complex
/// i32 async period   i32 inner rounds   f64 outer s
/// f64 tolerance   i32 max rounds   i32 window   i32 diameter   f64 unit
/// f64[] parameters   i32[] row starts   i32[] sources   f32[] weights   f64[] exact weights   f32[] edge constants
/// f64[] scale   f64[] readings
/// i32 neighbours, each:   u16 board   i64 address   i32 incoming slots   i32[] outgoing slots
/// i32 sensors, each:      i32 row   i32 channel   i32 period   f64 gain   f64 offset
/// </code>
/// That is version 1. Version 2 goes on with sections, each a u8 tag and its fields. A job that needs none is written as version 1, which
/// every firmware reads.
/// <code>
/// 1 factor:   u16 height   u16 depth   i32 parent's link   u16 slots   i16[] homes   i16[] column lengths   i16[] rows
/// 2 survival: i32 silence in ms   f64 link entry
/// 3 limits:   for each sensor, f64 deadband   f64 min   f64 max
/// 4 clusters: i32[] each row's cluster   i32[] ranks   i32[] counts   f64 gain
/// </code>
/// </summary>
internal static class JobFormat
{
    private const int PlainVersion = 1;
    private const int VersionWithSections = 2;
    private const int FactorSection = 1;
    private const int SurvivalSection = 2;
    private const int LimitsSection = 3;
    private const int ClustersSection = 4;

    private const int NeighbourBytes = 18;
    private const int SensorBytes = 28;

    public static byte[] ToBytes(Job job)
    {
        var counter = new ByteWriter(null);
        Write(job, counter);
        byte[] bytes = new byte[counter.Length];
        Write(job, new ByteWriter(bytes));
        return bytes;
    }

    /// <exception cref="JobRefusedException">The bytes are no sound job, or it does not fit.</exception>
    public static Job Read(ByteReader reader, HeapBudget heap)
    {
        int version = reader.Byte();
        JobRefusedException.Unless(version is PlainVersion or VersionWithSections, "the job's format version is unknown");
        var job = new Job { Id = reader.Int64(), Board = reader.UInt16(), MethodId = reader.Byte() };
        Block block = job.Block;
        block.IsComplex = reader.Byte() != 0;
        job.AsyncPeriodMs = reader.Int32();
        job.InnerRounds = reader.Int32();
        job.OuterDamping = Finite(reader.Double());
        job.Tolerance = Finite(reader.Double());
        job.MaxRounds = reader.Int32();
        job.WindowRounds = reader.Int32();
        job.Diameter = reader.Int32();
        job.Unit = Finite(reader.Double());
        block.Parameters = ReadDoubles(reader, heap);
        block.RowStart = ReadInts(reader, heap);
        block.Source = ReadInts(reader, heap);
        block.Weights = ReadFloats(reader, heap);
        block.ExactWeights = ReadDoubles(reader, heap);
        block.EdgeConstants = ReadFloats(reader, heap);
        job.Scale = ReadDoubles(reader, heap);
        job.Readings = ReadDoubles(reader, heap);
        job.Neighbours = ReadNeighbours(reader, heap);
        job.Sensors = ReadSensors(reader, heap);
        while (version == VersionWithSections && reader.Remaining > 0)
        {
            ReadSection(job, reader, heap);
        }

        JobRefusedException.Unless(reader.IsExactlyUsed, "the job has the wrong length");
        JobRules.Check(job);
        return job;
    }

    /// <summary>Whether version 1 holds the job.</summary>
    public static bool IsPlain(Job job) =>
        job.Block.Factor == null && job.Block.Clusters == null && job.Survival == null && !HasLimits(job.Sensors);

    /// <summary>Whether some sensor has a deadband or a range, which version 1 cannot hold.</summary>
    public static bool HasLimits(SensorBinding[] sensors)
    {
        bool hasLimits = false;
        foreach (SensorBinding sensor in sensors)
        {
            hasLimits |= sensor.Deadband != 0 || sensor.Min != double.MinValue || sensor.Max != double.MaxValue;
        }

        return hasLimits;
    }

    private static void Write(Job job, ByteWriter writer)
    {
        Block block = job.Block;
        writer.Byte(IsPlain(job) ? PlainVersion : VersionWithSections)
            .Int64(job.Id).UInt16(job.Board).Byte(job.MethodId).Byte(block.IsComplex ? 1 : 0)
            .Int32(job.AsyncPeriodMs).Int32(job.InnerRounds).Double(job.OuterDamping)
            .Double(job.Tolerance).Int32(job.MaxRounds).Int32(job.WindowRounds).Int32(job.Diameter).Double(job.Unit);
        WriteDoubles(writer, block.Parameters);
        WriteInts(writer, block.RowStart);
        WriteInts(writer, block.Source);
        WriteFloats(writer, block.Weights);
        WriteDoubles(writer, block.ExactWeights);
        WriteFloats(writer, block.EdgeConstants);
        WriteDoubles(writer, job.Scale);
        WriteDoubles(writer, job.Readings);
        writer.Int32(job.Neighbours.Length);
        foreach (Neighbour neighbour in job.Neighbours)
        {
            WriteInts(writer.UInt16(neighbour.Board).Int64(neighbour.Address).Int32(neighbour.IncomingSlots), neighbour.OutgoingSlots);
        }

        writer.Int32(job.Sensors.Length);
        foreach (SensorBinding sensor in job.Sensors)
        {
            writer.Int32(sensor.Row).Int32(sensor.Channel).Int32(sensor.PeriodMs).Double(sensor.Gain).Double(sensor.Offset);
        }

        WriteSections(job, writer);
    }

    private static void WriteSections(Job job, ByteWriter writer)
    {
        if (job.Block.Factor is { } factor)
        {
            writer.Byte(FactorSection).UInt16(factor.Height).UInt16(factor.Depth).Int32(factor.ParentLink).UInt16(factor.Slots);
            WriteShorts(writer, factor.Homes);
            WriteShorts(writer, factor.Lengths);
            WriteShorts(writer, factor.Rows);
        }

        if (job.Survival is { } survival)
        {
            writer.Byte(SurvivalSection).Int32(survival.SilenceMs).Double(survival.LinkEntry);
        }

        if (HasLimits(job.Sensors))
        {
            writer.Byte(LimitsSection);
            foreach (SensorBinding sensor in job.Sensors)
            {
                writer.Double(sensor.Deadband).Double(sensor.Min).Double(sensor.Max);
            }
        }

        if (job.Block.Clusters is { } clusters)
        {
            WriteInts(writer.Byte(ClustersSection), clusters.OfRow);
            WriteInts(writer, clusters.Ranks);
            WriteInts(writer, clusters.Counts);
            writer.Double(clusters.Gain);
        }
    }

    private static void ReadSection(Job job, ByteReader reader, HeapBudget heap)
    {
        switch (reader.Byte())
        {
            case FactorSection:
                ReadFactor(job, reader, heap);
                break;
            case SurvivalSection:
                heap.Charge(HeapBudget.ObjectBytes(Survival.FieldCount));
                job.Survival = new Survival { SilenceMs = reader.Int32(), LinkEntry = Finite(reader.Double()) };
                break;
            case LimitsSection:
                ReadLimits(job.Sensors, reader);
                break;
            case ClustersSection:
                ReadClusters(job, reader, heap);
                break;
            default:
                throw new JobRefusedException("the job has a section that is unknown");
        }
    }

    private static void ReadLimits(SensorBinding[] sensors, ByteReader reader)
    {
        foreach (SensorBinding sensor in sensors)
        {
            sensor.Deadband = Finite(reader.Double());
            sensor.Min = Finite(reader.Double());
            sensor.Max = Finite(reader.Double());
        }
    }

    private static void ReadClusters(Job job, ByteReader reader, HeapBudget heap)
    {
        heap.Charge(HeapBudget.ObjectBytes(Clusters.FieldCount));
        job.Block.Clusters = new Clusters
        {
            OfRow = ReadInts(reader, heap),
            Ranks = ReadInts(reader, heap),
            Counts = ReadInts(reader, heap),
            Gain = Finite(reader.Double()),
        };
    }

    private static void ReadFactor(Job job, ByteReader reader, HeapBudget heap)
    {
        heap.Charge(HeapBudget.ObjectBytes(Factor.FieldCount));
        job.Block.Factor = new Factor
        {
            Height = reader.UInt16(),
            Depth = reader.UInt16(),
            ParentLink = reader.Int32(),
            Slots = reader.UInt16(),
            Homes = ReadShorts(reader, heap),
            Lengths = ReadShorts(reader, heap),
            Rows = ReadShorts(reader, heap),
        };
    }

    private static Neighbour[] ReadNeighbours(ByteReader reader, HeapBudget heap)
    {
        int count = ReadCount(reader, NeighbourBytes);
        heap.Charge(HeapBudget.ReferenceArrayBytes(count) + ((long)count * HeapBudget.ObjectBytes(fields: 4)));
        var neighbours = new Neighbour[count];
        for (int i = 0; i < count; i++)
        {
            neighbours[i] = new Neighbour
            {
                Board = reader.UInt16(),
                Address = reader.Int64(),
                IncomingSlots = reader.Int32(),
                OutgoingSlots = ReadInts(reader, heap),
            };
        }

        return neighbours;
    }

    private static SensorBinding[] ReadSensors(ByteReader reader, HeapBudget heap)
    {
        int count = ReadCount(reader, SensorBytes);
        heap.Charge(HeapBudget.ReferenceArrayBytes(count) + ((long)count * HeapBudget.ObjectBytes(SensorBinding.FieldCount)));
        var sensors = new SensorBinding[count];
        for (int i = 0; i < count; i++)
        {
            sensors[i] = new SensorBinding
            {
                Row = reader.Int32(),
                Channel = reader.Int32(),
                PeriodMs = reader.Int32(),
                Gain = Finite(reader.Double()),
                Offset = Finite(reader.Double()),
            };
        }

        return sensors;
    }
}
