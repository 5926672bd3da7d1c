using System.Text;
using System.Text.RegularExpressions;

namespace MeshSolve.Formats;

/// <summary>Recognises, by their first bytes, formats that users may bring and that are not read, and says how to convert them.</summary>
internal static class ForeignFormats
{
    private const string SaveAsCsv = "Save the sheet as CSV.";
    private const string Unpack = "Unpack it first; only gzip is read directly.";
    private const string ToMatrixMarket = "and save it as Matrix Market with scipy.io.mmwrite.";
    private const string ToWav = "Recordings are read as WAV: convert it with sox or ffmpeg.";

    /// <summary>Patterns over the bytes taken as Latin-1. The first match wins.</summary>
    private static readonly (string Pattern, string Name, string Advice)[] Formats =
    [
        (@"^MATLAB \d\.\d MAT-file", "a MATLAB .mat file",
            $"Export it with writematrix, or load it with scipy.io.loadmat {ToMatrixMarket}"),
        (@"^\x93NUMPY", "a NumPy .npy file", "A table with named columns is needed."),
        (@"^PK\x03\x04.*opendocument\.spreadsheet", "an OpenDocument .ods spreadsheet", SaveAsCsv),
        (@"^PK\x03\x04.*(xl/|\[Content_Types\]|docProps/|_rels/)", "an Office file, or an .xlsx workbook inside gzip", SaveAsCsv),
        (@"^PK\x03\x04.*\.npy", "a NumPy or SciPy .npz file", "Only a matrix or a vector is read from one, without gzip."),
        (@"^PK\x03\x04", "a zip archive", Unpack),
        (@"^\xD0\xCF\x11\xE0", "an Excel .xls workbook, or an Office file with a password", "Save it as plain .xlsx or CSV."),
        (@"^\x89HDF", "an HDF5 file", $"Load it with h5py {ToMatrixMarket}"),
        (@"^PAR1[\x00-\x1F]", "a Parquet file", "Save it as CSV."),
        (@"^\x80[\x02-\x05]", "a Python pickle", $"Load it in Python {ToMatrixMarket}"),
        (@"^.{257}ustar[\x00 ]", "a tar archive", "Unpack it with tar -xf, and name the .mtx file inside."),
        (@"^BZh\d1AY", "a bzip2 file", Unpack),
        (@"^\xFD7zXZ", "an xz file", Unpack),
        (@"^\x28\xB5\x2F\xFD", "a Zstandard file", Unpack),
        (@"^7z\xBC\xAF", "a 7-Zip archive", Unpack),
        (@"^%PDF-", "a PDF document", "Use the data file that it was made from."),
        (@"^\{\\rtf", "a Rich Text document", "Save it as plain text."),
        (@"^\s*<(?i:!doctype html|html)", "a web page", "If it was downloaded, download the raw file instead."),
        (@"^version https://git-lfs", "a Git LFS pointer", "Fetch its content with git lfs pull."),
        (@"^RIFF....WAVE", "a WAV recording", "A text file is needed here."),
        (@"^fLaC", "a FLAC recording", ToWav),
        (@"^OggS", "an Ogg recording", ToWav),
        (@"^(ID3[\x02-\x04]|\xFF[\xFB\xF3\xF2])", "an MP3 recording", ToWav),
        (@"^FORM....AIF", "an AIFF recording", ToWav),
        (@"^....ftyp", "an MP4 or M4A recording", ToWav),
        (@"^[^\n]*\n[ \d\r]+\n(?i:[rcpiq][suhzr][ae])( +\d+){3,4}\s+\(", "a Harwell-Boeing or Rutherford-Boeing file",
            $"Download the matrix as Matrix Market (.mtx), or convert it with a Harwell-Boeing reader {ToMatrixMarket}"),
    ];

    public static void Refuse(InputFile file)
    {
        string head = Encoding.Latin1.GetString(file.Head);
        foreach (var (pattern, name, advice) in Formats)
        {
            if (Regex.IsMatch(head, pattern, RegexOptions.Singleline))
            {
                throw file.Error($"This is {name}, which is not read here. {advice}");
            }
        }
    }
}
