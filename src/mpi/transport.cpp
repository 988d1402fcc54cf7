#include "mpi/transport.hpp"

#include "mpi/agreement.hpp"
#include "mpi/counters.hpp"
#include "mpi/session.hpp"

namespace tessera::mpi {
namespace {

enum Tag { size_tag, data_tag };

size_t message_bytes() {
  return settings().message_bytes.value_or(longest_message);
}

size_t messages_for(size_t bytes) {
  return (bytes + message_bytes() - 1) / message_bytes();
}

template <class Visitor>
void for_each_message(const Bytes& bytes, const Visitor& visit) {
  for (size_t first = 0; first < bytes.size(); first += message_bytes())
    visit(bytes.data() + first, static_cast<int>(std::min(message_bytes(), bytes.size() - first)));
}

void count_sent(size_t bytes, int copies = 1) {
  count(Counter::bytes_sent, bytes * copies);
  count(Counter::messages, messages_for(bytes) * copies);
}

// Has room for all of its messages before the first is posted.
class Messages {
 public:
  explicit Messages(size_t room) { requests_.reserve(room); }

  void send(const void* data, int bytes, int rank, Tag tag) {
    MPI_Isend(data, bytes, MPI_BYTE, rank, tag, world().communicator, &requests_.emplace_back());
  }

  void receive(void* data, int bytes, int rank, Tag tag) {
    MPI_Irecv(data, bytes, MPI_BYTE, rank, tag, world().communicator, &requests_.emplace_back());
  }

  void wait() {
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  }

 private:
  std::vector<MPI_Request> requests_;
};

bool is_remote(int rank) {
  return rank != world().rank;
}

// Gives a parcel of the right size for each source.
std::vector<Parcel> announce(const std::vector<Outgoing>& outgoing,
                             const std::vector<int>& sources) {
  std::vector<uint64_t> sizes(sources.size() + outgoing.size());
  Messages messages(sizes.size());
  agree();

  uint64_t* size = sizes.data();
  for (const int rank : sources) {
    if (is_remote(rank)) messages.receive(size, sizeof *size, rank, size_tag);
    ++size;
  }
  for (const auto& [rank, parcel] : outgoing) {
    *size = parcel->size();
    if (is_remote(rank)) messages.send(size, sizeof *size, rank, size_tag);
    ++size;
  }
  messages.wait();

  std::vector<Parcel> parcels;
  auto own = outgoing.begin();
  for (size_t k = 0; k < sources.size(); ++k) {
    if (is_remote(sources[k])) {
      parcels.push_back(std::make_shared<Bytes>(sizes[k]));
      continue;
    }

    while (is_remote(own->rank)) ++own;
    parcels.push_back(own++->parcel);
  }
  return parcels;
}

}  // namespace

std::vector<Parcel> exchange(const std::vector<Outgoing>& outgoing,
                             const std::vector<int>& sources) {
  std::vector<Parcel> incoming = announce(outgoing, sources);

  size_t room = 0;
  for (const Parcel& parcel : incoming) room += messages_for(parcel->size());
  for (const Outgoing& each : outgoing) room += messages_for(each.parcel->size());
  Messages messages(room);
  agree();

  for (size_t k = 0; k < sources.size(); ++k) {
    if (!is_remote(sources[k])) continue;
    for_each_message(*incoming[k], [&](std::byte* data, int bytes) {
      messages.receive(data, bytes, sources[k], data_tag);
    });
  }

  for (const Outgoing& each : outgoing) {
    if (!is_remote(each.rank)) continue;
    for_each_message(*each.parcel, [&](const std::byte* data, int bytes) {
      messages.send(data, bytes, each.rank, data_tag);
    });
    count_sent(each.parcel->size());
  }

  messages.wait();
  return incoming;
}

void broadcast(const Group& group, std::vector<Outgoing>& parcels) {
  std::vector<uint64_t> sizes;
  sizes.reserve(parcels.size());
  for (const auto& [root, parcel] : parcels)
    sizes.push_back(root == group.rank ? parcel->size() : 0);

  agree();
  MPI_Allreduce(MPI_IN_PLACE, sizes.data(), static_cast<int>(sizes.size()), MPI_UINT64_T, MPI_SUM,
                group.communicator);

  for (size_t k = 0; k < parcels.size(); ++k) {
    if (parcels[k].rank != group.rank) parcels[k].parcel = std::make_shared<Bytes>(sizes[k]);
  }

  agree();
  for (const Outgoing& each : parcels) {
    for_each_message(*each.parcel, [&](std::byte* data, int bytes) {
      MPI_Bcast(data, bytes, MPI_BYTE, each.rank, group.communicator);
    });
    if (each.rank == group.rank) count_sent(each.parcel->size(), group.ranks - 1);
  }
}

Group everyone() {
  return {world().communicator, world().ranks, world().rank};
}

std::vector<uint64_t> gather_to_all(const std::vector<uint64_t>& own) {
  std::vector<uint64_t> all(own.size() * world().ranks);
  const int each = static_cast<int>(own.size());

  agree();
  MPI_Allgather(own.data(), each, MPI_UINT64_T, all.data(), each, MPI_UINT64_T,
                world().communicator);
  return all;
}

}  // namespace tessera::mpi
