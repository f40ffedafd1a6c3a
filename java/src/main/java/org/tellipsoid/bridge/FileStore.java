package org.tellipsoid.bridge;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Keeps the matrix gene by gene in a file that the system deletes even if the process dies. */
final class FileStore extends MatrixStore {
  private static final int TRANSFER_BYTES = 1 << 16;

  private final FileChannel channel;
  private final Path directory;
  private final int geneBytes;
  private final int genesPerTransfer;

  FileStore(int genes, int samples, Path directory) {
    super(genes, samples);
    this.directory = directory;
    geneBytes = samples * Double.BYTES;
    genesPerTransfer = Math.max(1, TRANSFER_BYTES / geneBytes);
    try {
      // Files.getFileStore fails in some containers. A size of zero means that it is unknown.
      File disk = directory.toFile();
      if (disk.getTotalSpace() > 0 && disk.getUsableSpace() < fileBytes()) {
        throw new IOException("the disk is too full");
      }
      Path file = Files.createTempFile(directory, "tellipsoid", ".bin");
      channel = FileChannel.open(file, READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  void store(int first, int count, double[] slab) {
    ByteBuffer buffer = newBuffer();
    for (int done = 0; done < count; done += genesPerTransfer) {
      int length = Math.min(genesPerTransfer, count - done);
      buffer.clear().limit(length * geneBytes);
      for (int j = 0; j < samples(); j++) {
        for (int g = 0; g < length; g++) {
          buffer.putDouble(g * geneBytes + j * Double.BYTES, slab[j * count + done + g]);
        }
      }
      transfer(channel::write, buffer, first + done);
    }
  }

  @Override
  public void read(int first, int count, double[][] columns) {
    ByteBuffer buffer = newBuffer();
    for (int done = 0; done < count; done += genesPerTransfer) {
      int length = Math.min(genesPerTransfer, count - done);
      transfer(channel::read, buffer.clear().limit(length * geneBytes), first + done);
      for (int j = 0; j < samples(); j++) {
        double[] column = columns[j];
        for (int g = 0; g < length; g++) {
          column[done + g] = buffer.getDouble(g * geneBytes + j * Double.BYTES);
        }
      }
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private interface Transfer {
    int some(ByteBuffer buffer, long position) throws IOException;
  }

  private void transfer(Transfer transfer, ByteBuffer buffer, int firstGene) {
    try {
      while (buffer.hasRemaining()) {
        if (transfer.some(buffer, (long) firstGene * geneBytes + buffer.position()) < 0) {
          throw new EOFException("the file was cut short");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private ByteBuffer newBuffer() {
    return ByteBuffer.allocate(genesPerTransfer * geneBytes).order(ByteOrder.nativeOrder());
  }

  private long fileBytes() {
    return (long) genes() * geneBytes;
  }

  private UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "The matrix does not fit in Java's memory, and a temporary file of %s in %s failed: %s."
            .formatted(MemoryPlan.megabytes(fileBytes()), directory, cause.getMessage()),
        cause);
  }
}
