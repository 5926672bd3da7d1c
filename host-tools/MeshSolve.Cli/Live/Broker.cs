using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MeshSolve.Formats.Tables;
using MeshSolve.Testbeds.Setup;
using MQTTnet;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Cli.Live;

/// <summary>An MQTT broker, and how to log in to it. This is no record, so that nothing prints the password by accident.</summary>
internal sealed class Broker
{
    private const int PlainPort = 1_883;
    private const int TlsPort = 8_883;

    private readonly Uri _url;
    private readonly string _user;
    private readonly string _password;
    private readonly string _secretsPath;
    private readonly X509Certificate2Collection? _authorities;

    /// <param name="url">mqtt://[USER@]HOST[:PORT][/TOPIC], or mqtts:// for TLS.</param>
    /// <param name="authorityPath">A PEM file of the certificates to trust in place of the system's.</param>
    /// <param name="folder">Gives the password, and the topic unless the URL does.</param>
    /// <exception cref="InvalidInputException">These do not describe a broker. The message does not repeat the URL.</exception>
    public Broker(string url, string? authorityPath, TestbedFolder folder)
    {
        _url = Uri.TryCreate(url, UriKind.Absolute, out Uri? parsed) && parsed is { Scheme: "mqtt" or "mqtts", Host: not "", Port: not 0 }
            ? parsed
            : throw new InvalidInputException("--mqtt takes mqtt://[USER@]HOST[:PORT][/TOPIC], or the same with mqtts:// for TLS.");
        (_user, _password, _secretsPath) = (Uri.UnescapeDataString(_url.UserInfo), folder.Secrets.MqttPassword, folder.SecretsPath);
        Require(
            !_url.UserInfo.Contains(':', StringComparison.Ordinal),
            $"Other users can see a command line, so --mqtt takes no password. Put it in {_secretsPath}, as \"mqttPassword\".");
        Require(authorityPath is null || UsesTls, $"--mqtt-ca is for TLS, so the URL must begin with mqtts://.");
        _authorities = authorityPath is null ? null : ReadAuthorities(authorityPath);
        Topic = Uri.UnescapeDataString(_url.AbsolutePath).Trim('/') is [_, ..] topic
            ? topic
            : $"meshsolve/{folder.Name.Replace('+', '_').Replace('#', '_')}";
        Require(
            _url.Query + _url.Fragment == "" && !Topic.StartsWith('$') && !Topic.Any(one => one is '+' or '#' || char.IsControl(one)),
            $"The topic in --mqtt cannot hold +, # or ?, or begin with $.");
    }

    /// <summary>What every topic begins with.</summary>
    public string Topic { get; }

    public string Name => $"{_url.Host}:{Port}";

    public string? Warning =>
        _user != "" && _password != "" && !UsesTls && !_url.IsLoopback
            ? $"The password goes to {Name} unencrypted. Use mqtts:// if the broker has TLS."
            : null;

    /// <summary>What to check when the broker refuses the login.</summary>
    public string LoginAdvice =>
        _user == "" ? $"Name a user, as in {_url.Scheme}://USER@{Name}, and put the password in {_secretsPath}, as \"mqttPassword\"."
        : _password == "" ? $"Put the password of {TextFile.Quote(_user)} in {_secretsPath}, as \"mqttPassword\"."
        : $"Check the user {TextFile.Quote(_user)}, and \"mqttPassword\" in {_secretsPath}.";

    public bool UsesTls => _url.Scheme == "mqtts";

    private int Port => _url.Port > 0 ? _url.Port : UsesTls ? TlsPort : PlainPort;

    /// <param name="onBadCertificate">Hears why the broker's certificate was refused.</param>
    public MqttClientOptionsBuilder Options(Action<string> onBadCertificate)
    {
        bool Validate(MqttClientCertificateValidationEventArgs check)
        {
            if (check.SslPolicyErrors != SslPolicyErrors.None)
            {
                onBadCertificate(Describe(check));
            }

            return check.SslPolicyErrors == SslPolicyErrors.None;
        }

        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder().WithTcpServer(_url.IdnHost, Port);
        options = _user == "" ? options : options.WithCredentials(_user, _password == "" ? null : _password);

        // A testbed's network often has no way out to a list of revoked certificates.
        return !UsesTls ? options : options.WithTlsOptions(tls => tls.UseTls().WithTargetHost(_url.IdnHost).WithTrustChain(_authorities)
            .WithRevocationMode(X509RevocationMode.NoCheck).WithCertificateValidationHandler(Validate));
    }

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(TextFile.ReadAllText(path));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        Require(certificates.Count > 0, $"{path}: There is no certificate in this file. --mqtt-ca takes the PEM format.");
        return certificates;
    }

    private string Describe(MqttClientCertificateValidationEventArgs check) =>
        check.Chain?.ChainStatus.Any(link => link.Status == X509ChainStatusFlags.NotTimeValid) == true
            ? "Its certificate has expired or is not yet valid. Renew it, or check this computer's clock."
        : check.SslPolicyErrors == SslPolicyErrors.RemoteCertificateNameMismatch
            ? $"Its certificate is not for {_url.Host}. Use the name that the certificate has."
        : "Its certificate is not trusted. Give the certificate of the authority that signed it with --mqtt-ca FILE.";
}
