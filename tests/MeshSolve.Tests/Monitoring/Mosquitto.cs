using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Monitoring;

/// <summary>A real broker on loopback, with and without TLS. Its one user may write under meshsolve/.</summary>
internal sealed class Mosquitto : IDisposable
{
    public const string Variable = "MESHSOLVE_MOSQUITTO";
    public const string User = "lab";
    public const string Password = "grüne \"Tomaten\"";

    private const int HashRounds = 101;

    private readonly ScratchFolder _folder = new();
    private Process _process;

    /// <param name="certificateAddress">The address that its certificate is for.</param>
    public Mosquitto(string certificateAddress = "127.0.0.1")
    {
        Port = Lab.FreePorts(2);
        WriteCertificates(IPAddress.Parse(certificateAddress));
        byte[] salt = RandomNumberGenerator.GetBytes(12);
        string hash = Convert.ToBase64String(Rfc2898DeriveBytes.Pbkdf2(Password, salt, HashRounds, HashAlgorithmName.SHA512, 64));
        _folder.Write("mosquitto.conf", $"""
            user {Environment.UserName}
            log_dest none
            allow_anonymous false
            password_file {_folder.Write("passwords", $"{User}:$7${HashRounds}${Convert.ToBase64String(salt)}${hash}\n")}
            acl_file {_folder.Write("rights", $"user {User}\ntopic readwrite meshsolve/#\n")}
            listener {TlsPort} 127.0.0.1
            certfile {_folder.PathOf("broker.crt")}
            keyfile {_folder.PathOf("broker.key")}
            listener {Port} 127.0.0.1

            """);
    }

    public static string Program { get; } = Programs.Find(Variable, "mosquitto", "mosquitto.exe");

    public int Port { get; }

    public int TlsPort => Port + 1;

    /// <summary>The certificate of the authority that signed the broker's.</summary>
    public string AuthorityPath => _folder.PathOf("authority.crt");

    /// <summary>Returns once it listens. It remembers nothing from before.</summary>
    public Mosquitto Start()
    {
        _process = Process.Start(new ProcessStartInfo(Program, ["-c", _folder.PathOf("mosquitto.conf")]) { RedirectStandardError = true });
        Lab.WaitUntil(() => _process.HasExited || IsListening(), "the broker listens");
        Assert.False(_process.HasExited, _process.HasExited ? $"The broker ended. {_process.StandardError.ReadToEnd()}" : "");
        return this;
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }

    private bool IsListening()
    {
        try
        {
            new TcpClient("127.0.0.1", Port).Dispose();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private void WriteCertificates(IPAddress address)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        DateTimeOffset from = DateTimeOffset.UtcNow.AddDays(-1), until = from.AddDays(2);
        var authorityRequest = new CertificateRequest("CN=Test authority", authorityKey, HashAlgorithmName.SHA256);
        authorityRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using X509Certificate2 authority = authorityRequest.CreateSelfSigned(from, until);

        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(address);
        var request = new CertificateRequest("CN=Test broker", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate = request.Create(authority, from, until, serialNumber: [1]);
        File.WriteAllText(AuthorityPath, authority.ExportCertificatePem());
        _folder.Write("broker.crt", certificate.ExportCertificatePem());
        _folder.Write("broker.key", key.ExportPkcs8PrivateKeyPem());
    }
}

/// <summary>Needs Mosquitto, and is skipped without it. Naming it in MESHSOLVE_MOSQUITTO makes its absence a failure.</summary>
internal sealed class MosquittoFactAttribute : FactAttribute
{
    public MosquittoFactAttribute() => Skip = Mosquitto.Program is null ? $"Needs mosquitto on PATH, or in {Mosquitto.Variable}." : null;
}
