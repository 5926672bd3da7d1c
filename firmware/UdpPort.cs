using System;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Firmware;

/// <summary>
/// A UDP socket that outlives errors. It uses only members that both nanoFramework and .NET have, and the host compiles this same file,
/// so the integration tests run the firmware's own socket code.
/// </summary>
/// <remarks>
/// Without a network a board's socket throws at once, and its error codes may be stale. So no code is trusted: a few failures in a row
/// mean a pause and a new socket.
/// </remarks>
internal sealed partial class UdpPort : IDatagramPort, IReceivePort, IDisposable
{
    private const int FailuresBeforeReopening = 16;
    private const int ReopenPauseMs = 250;

    private readonly bool _allowsBroadcast;
    private readonly long[] _knownAddresses;
    private readonly IPEndPoint?[] _knownEndPoints;
    private EndPoint _sender = new IPEndPoint(IPAddress.Any, 0);
    private Socket? _socket;
    private int _lastKnown;
    private int _nextToForget;
    private int _failures;

    /// <param name="address">Where to listen. Port 0 takes any free one.</param>
    /// <param name="allowsBroadcast">Whether datagrams may go to a broadcast address.</param>
    /// <param name="destinations">How many destinations to keep ready, so that sending to them allocates nothing.</param>
    public UdpPort(long address, bool allowsBroadcast, int destinations)
    {
        LocalAddress = address;
        _allowsBroadcast = allowsBroadcast;
        _knownAddresses = new long[destinations];
        _knownEndPoints = new IPEndPoint?[destinations];
    }

    /// <summary>Once open, this has the port that was taken.</summary>
    public long LocalAddress { get; private set; }

    public static long AddressOf(IPEndPoint endPoint)
    {
        byte[] ip = endPoint.Address.GetAddressBytes();
        return ((long)((ip[0] << 8) | ip[1]) << 32) | ((long)((ip[2] << 8) | ip[3]) << 16) | (long)endPoint.Port;
    }

    public static IPEndPoint EndPointOf(long address) => new(
        new IPAddress(new[] { (byte)(address >> 40), (byte)(address >> 32), (byte)(address >> 24), (byte)(address >> 16) }),
        (int)(address & 0xFFFF));

    /// <summary>Binds the socket now. Otherwise <see cref="Receive"/> does, and keeps trying.</summary>
    /// <exception cref="SocketException">The address cannot be had.</exception>
    public void Open()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            if (_allowsBroadcast)
            {
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Broadcast, true);
            }

            Prepare(socket);
            socket.Bind(EndPointOf(LocalAddress));
            if ((LocalAddress & 0xFFFF) == 0)
            {
                LocalAddress = AddressOf((IPEndPoint)socket.LocalEndPoint!);
            }
        }
        catch (SocketException)
        {
            socket.Close();
            throw;
        }

        _socket = socket;
    }

    public void Send(byte[] datagram, int length, long address)
    {
        try
        {
            // Not `?.`, which would need Nullable<int>. A board has no generics.
            Socket? socket = _socket;
            if (socket != null)
            {
                socket.SendTo(datagram, 0, length, SocketFlags.None, Destination(address));
            }
        }
        catch (SocketException error)
        {
            // Lost, like any other: the receiver will ask again. If the socket itself is broken, Receive finds out.
            OnSendFailed(error, address);
        }
    }

    public int Receive(byte[] buffer, int waitMs, out long from)
    {
        from = 0;
        try
        {
            if (_socket == null)
            {
                Open();
            }

            int length = -1;
            if (_socket!.Poll(waitMs * 1000, SelectMode.SelectRead))
            {
                length = _socket.ReceiveFrom(buffer, 0, buffer.Length, SocketFlags.None, ref _sender);
                from = AddressOf((IPEndPoint)_sender);
            }

            _failures = 0;
            return length;
        }
        catch (SocketException)
        {
            if (_socket == null || ++_failures >= FailuresBeforeReopening)
            {
                Dispose();
                Thread.Sleep(ReopenPauseMs);
            }

            return -1;
        }
    }

    /// <summary>Closes the socket.</summary>
    public void Dispose()
    {
        Socket? socket = _socket;
        _socket = null;
        _failures = 0;
        try
        {
            socket?.Close();
        }
        catch (SocketException)
        {
            // It is being given up because it is broken.
        }
    }

    // Only the host gives these two a body. On a board the compiler drops the calls.
    static partial void Prepare(Socket socket);

    partial void OnSendFailed(SocketException error, long address);

    /// <summary>A node sends to its neighbours in turn, so the search starts after the last hit and usually ends there.</summary>
    private IPEndPoint Destination(long address)
    {
        long[] addresses = _knownAddresses;
        for (int tried = 0; tried < addresses.Length; tried++)
        {
            _lastKnown = _lastKnown + 1 < addresses.Length && _knownEndPoints[_lastKnown + 1] != null ? _lastKnown + 1 : 0;
            IPEndPoint? known = _knownEndPoints[_lastKnown];
            if (known != null && addresses[_lastKnown] == address)
            {
                return known;
            }
        }

        _lastKnown = _nextToForget;
        _nextToForget = (_nextToForget + 1) % addresses.Length;
        addresses[_lastKnown] = address;
        return _knownEndPoints[_lastKnown] = EndPointOf(address);
    }
}
